using OptCluster.Model;

namespace OptCluster.Search;

/// <summary>The state of a job after an epoch. Standings are minimised; those of islands cover the first few only.</summary>
[GenerateSerializer, Immutable, Alias("history-entry")]
internal sealed record HistoryEntry(
    long Evaluations,
    long Generations,
    double Seconds,
    Fitness Standing,
    double Diversity,
    Fitness[] Islands);

/// <summary>
/// A job's progress, thinned to a bounded number of entries that are evenly spaced on a logarithmic scale of
/// evaluations.
/// </summary>
[GenerateSerializer, Alias("history")]
internal sealed class History
{
    public const int MostEntries = 300;
    public const int MostIslands = 16;

    [Id(0)] private readonly List<HistoryEntry> entries = [];
    [Id(1)] private double leastGrowth = 0.001;

    public IReadOnlyList<HistoryEntry> Entries => entries;

    public bool IsDue(long evaluations) => entries.Count == 0 || IsFarEnough(entries[^1].Evaluations, evaluations);

    public void Add(HistoryEntry entry)
    {
        entries.Add(entry);
        while (entries.Count > MostEntries)
        {
            leastGrowth *= 1.5;
            var kept = 1;
            for (var i = 1; i < entries.Count; i++)
            {
                if (IsFarEnough(entries[kept - 1].Evaluations, entries[i].Evaluations))
                {
                    entries[kept++] = entries[i];
                }
            }

            entries.RemoveRange(kept, entries.Count - kept);
        }
    }

    private bool IsFarEnough(long earlier, long later) => later > earlier * (1 + leastGrowth);
}
