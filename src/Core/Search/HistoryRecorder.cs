using OptCluster.Model;

namespace OptCluster.Search;

/// <summary>Writes a job's history. It only reads the rest of the ledger, and feeds no decision.</summary>
internal sealed class HistoryRecorder(Ledger ledger, BestKeeper keeper, Problem problem)
{
    /// <summary>The thinned history, ending with the last epoch.</summary>
    public IReadOnlyList<HistoryEntry> Entries =>
        ledger.Epoch == 0 ? [] : [.. ledger.History.Entries.Where(entry => entry.Evaluations < ledger.Evaluations), Now()];

    /// <summary>The job as it stands before these reports are merged; null if they have no milestones to record.</summary>
    public HistoryEntry? Before(Report[] reports) => Array.Exists(reports, report => report.Milestones.Length > 0) ? Now() : null;

    /// <summary>Records an epoch, once its reports are merged.</summary>
    public void Record(HistoryEntry? before, Report[] reports)
    {
        // Entries within the epoch assume that the islands advanced in step, each through the same share of its order.
        if (before is not null && reports.MaxBy(report => report.Milestones.Length) is { } mostDetailed)
        {
            var shares = mostDetailed.Milestones.Select(milestone => ShareOf(milestone, mostDetailed));
            foreach (var share in shares.Where(share => share < 1))
            {
                Add(Within(before, reports, share));
            }
        }

        if (ledger.History.IsDue(ledger.Evaluations))
        {
            Add(Now());
        }
    }

    private static double ShareOf(Milestone milestone, Report report) => (double)milestone.Parts / report.Parts;

    private static Fitness ReportedStanding(IslandRecord island) =>
        island.Standing with { Violation = island.ReportedViolation ?? island.Standing.Violation };

    private void Add(HistoryEntry entry)
    {
        if (entry.Evaluations > 0 && ledger.History.IsDue(entry.Evaluations))
        {
            ledger.History.Add(entry);
        }
    }

    /// <summary>An estimate of the job after that share of the epoch.</summary>
    private HistoryEntry Within(HistoryEntry before, Report[] reports, double share)
    {
        var standing = before.Standing;
        var islands = before.Islands.ToArray();
        List<double> diversities = [];
        foreach (var report in reports)
        {
            if (Array.FindLast(report.Milestones, milestone => ShareOf(milestone, report) <= share) is { } reached)
            {
                standing = reached.Standing.Beats(standing) ? reached.Standing : standing;
                diversities.Add(reached.Diversity);
                if (report.Island < islands.Length)
                {
                    islands[report.Island] = reached.Standing;
                }
            }
        }

        double Between(double start, double end) => start + (share * (end - start));
        var evaluations = (long)Math.Round(Between(before.Evaluations, ledger.Evaluations));
        var generations = (long)Between(before.Generations, ledger.Generations);
        var seconds = Between(before.Seconds, ledger.Elapsed.TotalSeconds);
        return new HistoryEntry(evaluations, generations, seconds, standing, diversities.Average(), islands);
    }

    private HistoryEntry Now()
    {
        var working = ledger.Islands.Where(island => island is { IsRetired: false, LastEpoch: > 0 });
        Fitness[] standings = [.. ledger.Islands.Take(History.MostIslands).Select(ReportedStanding)];
        var diversity = working.Select(island => island.Diversity).DefaultIfEmpty().Average();
        var seconds = ledger.Elapsed.TotalSeconds;
        var standing = keeper.ReportedStanding(problem);
        return new HistoryEntry(ledger.Evaluations, ledger.Generations, seconds, standing, diversity, standings);
    }
}
