using OptCluster.Programs;
using OptCluster.Search;

namespace OptCluster.Jobs.Results;

/// <summary>What a run knows, beyond its result and its history, about how far its answer can be trusted.</summary>
/// <param name="TriedEveryPoint">Failed evaluations count as tried.</param>
/// <param name="Arrivals">What the best few independent searches reached, the best first.</param>
[GenerateSerializer, Immutable, Alias("evidence")]
internal sealed record Evidence(bool TriedEveryPoint, Arrival[] Arrivals)
{
    private const int MostArrivals = 16;

    /// <summary>All that is known of a run that version 1.0 finished.</summary>
    public static Evidence None { get; } = new(false, []);

    public static Evidence Of(Job job, Ledger ledger)
    {
        var arrivals = ledger.Islands.SelectMany(island => island.Arrivals ?? []).OrderBy(arrival => arrival.To);
        return new Evidence(HasTriedEveryPoint(job, ledger), [.. arrivals.Take(MostArrivals)]);
    }

    /// <summary>
    /// Whether no better answer exists. A point at which a formula fails has no value, but one at which a user's code failed
    /// may have had bad luck, such as a time-out.
    /// </summary>
    public static bool Proves(Job job, Ledger ledger) =>
        ledger.Best.Count > 0 && (ledger.Failures == 0 || job.Problem is not OutputProblem) && HasTriedEveryPoint(job, ledger);

    public static bool HasTriedEveryPoint(Job job, Ledger ledger) =>
        job.Algorithm.HasTriedEveryPoint(ledger.LastReports)
        || (ledger.Tried is { } tried && PointNumbers.For(job.Problem)?.IsFull(tried) == true);
}
