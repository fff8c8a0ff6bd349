using System.Diagnostics;
using OptCluster.Input;
using OptCluster.Input.Files;
using OptCluster.Jobs;
using OptCluster.Jobs.Results;
using OptCluster.Model.Fronts;
using OptCluster.Programs;
using static System.FormattableString;

namespace OptCluster.Running.Studies;

/// <summary>One combination of a study's sweeps.</summary>
internal sealed record Cell(IReadOnlyList<(string Key, string Value)> Settings, Job Job)
{
    public string Label => Settings.Count == 0
        ? Job.Name
        : string.Join(", ", Settings.Select(setting => $"{setting.Key}={setting.Value}"));
}

/// <summary>
/// A checked study. A trial's outcome depends on its index alone, so trials may run anywhere, in any order, and more
/// than once.
/// </summary>
internal sealed class Study
{
    private static readonly string[] OneIsland =
        ["algorithm.islands=1", "algorithm.resources=", "algorithm.matrix=", "algorithm.schedule=parallel"];

    private Study(StudyDesign design, Cell[] cells)
    {
        Design = design;
        Cells = cells;
    }

    /// <summary>With the seed, and the files of every cell.</summary>
    public StudyDesign Design { get; }

    /// <summary>In the order of the sweeps, the last varying fastest.</summary>
    public IReadOnlyList<Cell> Cells { get; }

    public int TrialCount => Cells.Count * Design.Trials;

    /// <summary>Checks every cell, so that a mistake in the last one shows before the first has run.</summary>
    /// <param name="design">What to run.</param>
    /// <param name="folder">Where the job's files are; null for a design that carries them.</param>
    public static Study Read(StudyDesign design, string? folder = null)
    {
        var source = design.Source;
        var files = folder is null ? JobFiles.From(source) : JobFiles.In(folder);
        List<Cell> cells = [];
        foreach (var settings in Combine(design))
        {
            var swept = settings.Select(each => $"{each.Key}={each.Value}");
            var job = JobReader.Read(source with { Overrides = [.. source.Overrides, .. swept] }, files);

            // If the first cell has drawn a seed, the others must use the same one.
            source = source with { Seed = job.Seed };
            cells.Add(new Cell(settings, design.Advises ? AsOneIsland(job, files) : job));
        }

        var most = cells.Any(cell => cell.Job.Problem.Objectives.Length > 1) ? Limits.FrontTrials : Limits.Trials;
        if (design.Trials < 1 || (long)design.Trials * cells.Count > most)
        {
            throw new InputException(Invariant($"--trials must be from 1 to {most / cells.Count:N0} here, ")
                + Invariant($"since this study may have {most:N0} trials over all its cells, but is {design.Trials:N0}."));
        }

        return new Study(design with { Source = source with { Files = files.Kept } }, [.. cells]);
    }

    public Cell CellOf(int index) => Cells[index / Design.Trials];

    public long SeedOf(int index) => unchecked(CellOf(index).Job.Seed + (index % Design.Trials));

    /// <summary>Runs a trial on the calling thread, with no silo and no checkpoint.</summary>
    public async Task<Trial> Run(int index, Worker? worker, CancellationToken cancellation)
    {
        var job = CellOf(index).Job.WithSeed(SeedOf(index));
        var run = new InProcessRun(job, pool: null, worker);
        var sliceStart = Stopwatch.GetTimestamp();
        while (await run.Advance(cancellation))
        {
            // On a silo, other jobs and studies get their turn on the thread.
            if (TaskScheduler.Current is ComputePool pool && pool.ShouldYield(sliceStart))
            {
                await Task.Yield();
                sliceStart = Stopwatch.GetTimestamp();
            }
        }

        var result = ResultBuilder.Build(job, run.Loop, job.Name);
        var best = run.Loop.Ledger.Best;
        var hasFront = job.Problem.Objectives.Length > 1;
        TrialWarning[] earned = [.. RunWarnings.Of(job, run.Loop).Select(each => new TrialWarning(each.Code, each.Message))];
        return new Trial
        {
            Index = index,
            StopReason = result.StopReason,
            FirstPassage = result.FirstPassage,
            Generations = result.Generations,
            Evaluations = result.Evaluations,
            FailedEvaluations = result.FailedEvaluations,
            Violation = best.Count == 0 ? null : job.Problem.ReportedViolation(best.ScoreOf(0)),
            Objective = best.Count == 0 || hasFront ? 0 : best.FitnessOf(0).Objective,
            Front = hasFront ? FrontPoints.Of(best) : [],
            Seconds = result.Seconds,
            Fingerprint = result.Fingerprint,
            Error = result.Error,
            Warnings = earned.Length > 0 ? earned : null,
        };
    }

    private static IEnumerable<(string Key, string Value)[]> Combine(StudyDesign design)
    {
        var keys = design.Sweeps.Select(sweep => sweep.Key.ToLowerInvariant()).ToList();
        if (keys.Contains("seed"))
        {
            throw new InputException(
                "--sweep seed: trial k already uses the seed plus k. Set the first with --seed, and their number with --trials.");
        }

        if (keys.CountBy(key => key).FirstOrDefault(each => each.Value > 1).Key is { } repeated)
        {
            throw new InputException($"--sweep {repeated} is given twice. List all its values in one sweep.");
        }

        if (design.Sweeps.Aggregate(1.0, (cells, sweep) => cells * sweep.Values.Length) is < 1 or > Limits.Cells)
        {
            throw new InputException(
                $"The sweeps must make from 1 to {Limits.Cells} combinations. Sweep fewer values, or split the study.");
        }

        IEnumerable<(string Key, string Value)[]> combinations = [[]];
        foreach (var sweep in design.Sweeps)
        {
            combinations = from earlier in combinations
                           from value in sweep.Values
                           select earlier.Append((sweep.Key, value)).ToArray();
        }

        return combinations;
    }

    /// <summary>Advice is about <c>qpga</c>'s resource vector, and rests on how one of its islands does alone.</summary>
    private static Job AsOneIsland(Job job, JobFiles files)
    {
        var name = job.AlgorithmSettings["name"]?.GetValue<string>();
        if (name is not ("qpga" or "auto") || job.Source is not { } source)
        {
            throw new InputException(
                $"--advise finds a resource vector for qpga, but the algorithm is {name}. Add --set algorithm=qpga.");
        }

        if (job.Stop.Target is null)
        {
            throw new InputException("--advise measures how long an island takes to reach the target, but the job has none. "
                + "Add --set stop.target=VALUE.");
        }

        string[] naming = name == "auto" ? ["algorithm=qpga"] : [];
        return JobReader.Read(source with { Overrides = [.. source.Overrides, .. naming, .. OneIsland] }, files);
    }
}
