using OptCluster.Grains;
using OptCluster.Reports.Text;
using OptCluster.Search;

namespace OptCluster.Client.Display;

/// <summary>Shows a job's progress for as long as it runs, on an embedded silo or on a cluster.</summary>
internal static class JobFollower
{
    private const int TrendPoints = 80;

    /// <summary>
    /// Returns the job once it has completed, failed, or been paused or cancelled.
    /// An interruption throws, and leaves the job running.
    /// </summary>
    public static async Task<JobView> Follow(JobClient jobs, string id, CancellationToken interruption)
    {
        // A job that ends at once is not worth drawing.
        var view = await jobs.Watch(id, ProgressDisplay.Interval, interruption);
        if (view.Status != JobStatus.Running)
        {
            return view;
        }

        return await ProgressDisplay.Show(async report =>
        {
            while (view.Status == JobStatus.Running)
            {
                report(Describe(view));
                view = await jobs.Watch(id, ProgressDisplay.Interval, interruption);
            }

            return view;
        });
    }

    public static Progress Describe(JobView view)
    {
        var result = view.ReadResult();
        var title = $"{view.Summary.Name}: {view.Summary.Algorithm}, seed {result.Seed}";
        var firstFailure = result.FirstFailure is { } failure ? $"an evaluation failed: {failure}" : null;
        string?[] notices = [view.WaitReason, firstFailure];
        return new Progress(title, result.Seconds, view.Fraction)
        {
            Facts = [.. Facts(view, result)],
            Trend = Trend(view),
            Table = IslandTable(result),
            Notices = [.. notices.OfType<string>()],
            Warnings = result.Warnings,
        };
    }

    public static string[][] IslandTable(JobResult result) =>
    [
        ["island", "kind", "best", "evaluations", "silo"],
        .. result.Islands.Select(island => new[]
        {
            $"{island.Index}",
            island.Kind,
            island.Best is { } best ? Figures.Number(best, Figures.ShortDigits) : "-",
            Figures.Count(island.Evaluations),
            island.Silo ?? "-",
        }),
    ];

    private static IEnumerable<(string, string)> Facts(JobView view, JobResult result)
    {
        var target = view.Target is { } value ? $", target {Figures.Number(value)}" : "";
        var feasibility = (result.Best ?? result.Front.ElementAtOrDefault(0)) is { Feasible: false } point
            ? $" (not feasible yet: violation {Figures.Number(point.Violation, Figures.ShortDigits)})"
            : "";
        yield return result switch
        {
            { Best: { } best } => ("best", Figures.Number(best.Objectives.Values.First()) + feasibility + target),
            { Hypervolume: { } volume } =>
                ("front", $"{Figures.Count(result.Front.Count, "point")}, hypervolume {Figures.Number(volume)}{target}"),
            { Front.Count: > 0 } => ("front", Figures.Count(result.Front.Count, "point") + feasibility),
            _ => ("best", "none yet"),
        };

        var budgetRule = Array.Find(view.Stops, stop => stop.Rule == StopReason.Evaluations);
        var budget = budgetRule is { } rule ? $" of {Figures.Count((long)rule.Limit)}" : "";
        var failed = result.FailedEvaluations > 0 ? $", {Figures.Count(result.FailedEvaluations)} failed" : "";
        yield return ("evaluations", Figures.Count(result.Evaluations) + budget + failed);
        if (view.Recoveries > 0)
        {
            yield return ("recoveries", Figures.Count(view.Recoveries));
        }
    }

    /// <summary>
    /// The best objective at even steps of the evaluations so far, or the least violation while nothing is feasible.
    /// </summary>
    private static double[] Trend(JobView view)
    {
        var feasible = Array.FindAll(view.History, entry => entry.Standing.IsFeasible);
        var entries = feasible.Length > 0 ? feasible : Array.FindAll(view.History, entry => !entry.Standing.IsFailed);
        if (entries.Length < 2)
        {
            return [];
        }

        var trend = new double[TrendPoints + 1];
        for (var step = 0; step <= TrendPoints; step++)
        {
            var evaluations = (double)entries[^1].Evaluations * step / TrendPoints;
            var standing = entries.LastOrDefault(entry => entry.Evaluations <= evaluations, entries[0]).Standing;
            trend[step] = standing.IsFeasible ? view.Orient(standing.Objective) : standing.Violation;
        }

        return trend;
    }
}
