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
            // Hypervolumes can be compared only up to one point, which each trial would otherwise choose for itself.
            double[][] points = [.. samples.Where(sample.HasSameObjectives).SelectMany(other => other.Trials).SelectMany(trial => trial.Front)];
            sample.Reference = sample.Cell.Job.Spec.Reference ?? (points.Length == 0 ? null : FrontPoints.ReferenceBeyond(points));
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
            [.. comparisons.Select((comparison, i) => comparison with { AdjustedP = adjusted[i] })]);
    }

    private static CellResult Describe(Sample sample, bool advises)
    {
        var (job, trials) = (sample.Cell.Job, sample.Trials);
        long[] passages = [.. trials.Select(trial => trial.FirstPassage).OfType<long>()];
        var best = Statistics.Describe([.. sample.Standings.Where(standing => standing.IsFeasible).Select(standing => job.Spec.Orient(standing.Objective))]);
        return new CellResult
        {
            Settings = new JsonObject(sample.Cell.Settings.Select(setting => KeyValuePair.Create(setting.Key, ToJson(setting.Value)))),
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
            Values = [.. sample.Standings.Select(standing => standing.IsFailed ? (double?)null : job.Spec.Orient(standing.Objective))],
        };
    }

    private static Advice Advise(Job job, Trial[] trials) => Advisor.Advise(
        new SurvivalCurve([.. trials.Select(trial => (trial.FirstPassage ?? trial.Generations, trial.FirstPassage is not null))]), job.Stop.Generations);

    private static Comparison Compare(int first, int second, Sample[] samples)
    {
        var (one, other) = (samples[first], samples[second]);
        var test = Statistics.Compare(one.Outcomes(), other.Outcomes());
        return new Comparison(first, second, test.Superiority, test.P)
        {
            Covers = one.HasFront ? one.Trials.Zip(other.Trials, (a, b) => FrontPoints.Coverage(a.Front, b.Front)).Average() : null,
            CoveredBy = one.HasFront ? other.Trials.Zip(one.Trials, (a, b) => FrontPoints.Coverage(a.Front, b.Front)).Average() : null,
        };
    }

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

        public bool HasSameObjectives(Sample other) => cell.Job.Problem.Objectives.SequenceEqual(other.Cell.Job.Problem.Objectives);

        /// <summary>Trials that reached the target rank first, by their evaluations; the others follow, by how near they came.</summary>
        public (long Evaluations, Fitness Standing)[] Outcomes() =>
            [.. trials.Zip(Standings, (trial, standing) => trial.FirstPassage is null ? (long.MaxValue, standing) : (trial.Evaluations, default))];

        private Fitness StandingOf(Trial trial) => trial.Violation is not { } violation
            ? Fitness.Failed
            : new Fitness(violation, Reference is null ? trial.Objective : 0 - Hypervolume.Of(trial.Front, Reference));
    }
}
