using System.Text.Json.Nodes;
using OptCluster.Input.Documents;
using OptCluster.Model;
using OptCluster.Model.Fronts;

namespace OptCluster.Running.Studies;

/// <summary>Turns all of a study's trials into its statistics.</summary>
internal static class StudySummary
{
    // With more cells than this, each is compared with the first only.
    private const int MostCellsInPairs = 12;

    /// <summary>The trials must be complete, and in the order of their indices.</summary>
    public static StudyResult Of(Study study, IReadOnlyList<Trial> trials, string id)
    {
        Sample[] samples = [.. study.Cells.Zip(trials.Chunk(study.Design.Trials), (cell, own) => new Sample(cell, own))];
        foreach (var sample in samples.Where(sample => sample.HasFront))
        {
            sample.Reference = sample.Cell.Job.Spec.Reference ?? CommonReference(samples.Where(sample.HasSameObjectives));
        }

        Comparison[] comparisons =
        [
            .. from first in Enumerable.Range(0, samples.Length > MostCellsInPairs ? 1 : samples.Length)
               from second in Enumerable.Range(first + 1, samples.Length - first - 1)
               where samples[first].HasSameObjectives(samples[second])
               select Compare(first, second, samples),
        ];
        var adjusted = Statistics.AdjustForMany([.. comparisons.Select(comparison => comparison.P)]);
        return new StudyResult(
            id,
            study.SeedOf(0),
            [.. samples.Select(sample => Describe(sample, study.Design.Advises))],
            [.. comparisons.Select((comparison, i) => comparison with { AdjustedP = adjusted[i] })])
        {
            Warnings = StudyWarnings.Of(study, trials),
        };
    }

    /// <summary>Hypervolumes are comparable only up to one point, and each trial has chosen its own.</summary>
    private static double[]? CommonReference(IEnumerable<Sample> samples)
    {
        double[][] points = [.. samples.SelectMany(sample => sample.Trials).SelectMany(trial => trial.Front)];
        return points.Length == 0 ? null : FrontPoints.ReferenceBeyond(points);
    }

    private static CellResult Describe(Sample sample, bool advises)
    {
        var job = sample.Cell.Job;
        var trials = sample.Trials;
        double FigureOf(Fitness standing) => job.Spec.Orient(standing.Objective);

        var settings = sample.Cell.Settings.Select(setting => KeyValuePair.Create(setting.Key, ToJson(setting.Value)));
        long[] passages = [.. trials.Select(trial => trial.FirstPassage).OfType<long>()];
        var best = Statistics.Describe([.. sample.Standings.Where(standing => standing.IsFeasible).Select(FigureOf)]);
        return new CellResult
        {
            Settings = new JsonObject(settings),
            Algorithm = job.AlgorithmSettings.DeepClone(),
            Trials = trials.Length,
            SuccessRate = job.Stop.Target is null ? null : (double)passages.Length / trials.Length,
            SuccessInterval = job.Stop.Target is null ? null : Statistics.RateInterval(passages.Length, trials.Length),
            FeasibleRate = (double)sample.Standings.Count(standing => standing.IsFeasible) / trials.Length,
            FailedTrials = sample.Standings.Count(standing => standing.IsFailed),
            FirstPassage = Statistics.DescribePassages(passages),
            Evaluations = Statistics.Describe([.. trials.Select(trial => (double)trial.Evaluations)]),
            Best = best,
            Hypervolume = sample.HasFront ? best : null,
            Reference = sample.Reference?.Zip(job.Problem.Objectives, (value, objective) => objective.Orient(value)).ToArray(),
            Seconds = Statistics.Describe([.. trials.Select(trial => trial.Seconds)]),
            Advice = advises && passages.Length > 0 ? Advise(job, trials) : null,
            Values = [.. sample.Standings.Select(standing => standing.IsFailed ? (double?)null : FigureOf(standing))],
        };
    }

    private static Advice Advise(Job job, Trial[] trials)
    {
        var endings = trials.Select(trial => (trial.FirstPassage ?? trial.Generations, trial.FirstPassage is not null));
        return Advisor.Advise(new SurvivalCurve([.. endings]), job.Stop.Generations);
    }

    private static Comparison Compare(int first, int second, Sample[] samples)
    {
        var (one, other) = (samples[first], samples[second]);
        var test = Statistics.Compare(one.Outcomes(), other.Outcomes());
        return new Comparison(first, second, test.Superiority, test.P)
        {
            Covers = one.HasFront ? MeanCoverage(one, other) : null,
            CoveredBy = one.HasFront ? MeanCoverage(other, one) : null,
        };
    }

    private static double MeanCoverage(Sample covering, Sample covered) =>
        covering.Trials.Zip(covered.Trials, (one, other) => FrontPoints.Coverage(one.Front, other.Front)).Average();

    private static JsonNode? ToJson(string value) =>
        long.TryParse(value, System.Globalization.CultureInfo.InvariantCulture, out var whole) ? whole
        : NodeValues.TryParseNumber(value, out var number) && double.IsFinite(number) ? number
        : bool.TryParse(value, out var flag) ? flag
        : (JsonNode)value;

    private sealed class Sample(Cell cell, Trial[] trials)
    {
        public Cell Cell => cell;

        public Trial[] Trials => trials;

        public bool HasFront => cell.Job.Problem.Objectives.Length > 1;

        public double[]? Reference { get; set; }

        public Fitness[] Standings => field ??= [.. trials.Select(StandingOf)];

        public bool HasSameObjectives(Sample other) =>
            cell.Job.Problem.Objectives.SequenceEqual(other.Cell.Job.Problem.Objectives);

        /// <summary>
        /// What the rank test orders. Trials that reached the target come first, by their evaluations. The others
        /// follow, by how near they came.
        /// </summary>
        public (long Evaluations, Fitness Standing)[] Outcomes() =>
        [
            .. trials.Zip(Standings, (trial, standing) =>
                trial.FirstPassage is null ? (long.MaxValue, standing) : (trial.Evaluations, default)),
        ];

        private Fitness StandingOf(Trial trial) => trial.Violation is not { } violation
            ? Fitness.Failed
            : new Fitness(violation, Reference is null ? trial.Objective : 0 - Hypervolume.Of(trial.Front, Reference));
    }
}
