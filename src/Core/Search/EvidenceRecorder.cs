namespace OptCluster.Search;

/// <summary>Writes the islands' testimony into the ledger. It feeds no decision.</summary>
internal static class EvidenceRecorder
{
    /// <summary>Takes an epoch's reports before they are merged.</summary>
    public static void Record(Ledger ledger, Report[] reports, int partsPerEvaluation)
    {
        // A ledger of version 1.0 may be feasible without knowing since when, and then never learns it.
        if (!ledger.Standing.IsFeasible && reports.Min(report => PartsBeforeFeasible(report, reports)) is { } parts)
        {
            ledger.FirstFeasible = ((ledger.Parts + parts) / partsPerEvaluation) + 1;
        }

        foreach (var report in reports)
        {
            ledger.Islands[report.Island].Arrivals = report.Testimony?.Arrivals;
            ledger.HasThinned |= report.Testimony is { HasThinned: true };
            if (report.Testimony?.Tried is { } tried)
            {
                ledger.Tried ??= new ulong[tried.Length];
                for (var word = 0; word < tried.Length; word++)
                {
                    ledger.Tried[word] |= tried[word];
                }
            }
        }
    }

    /// <summary>
    /// What the epoch had spent when this island found its first feasible point. As in the history, the others count as having
    /// done the same share of their orders.
    /// </summary>
    private static long? PartsBeforeFeasible(Report finder, Report[] reports) => finder.Testimony?.FeasibleAfter is { } own
        ? reports.Sum(report => (long)((Int128)own * report.Parts / Math.Max(1, finder.Parts)))
        : null;
}
