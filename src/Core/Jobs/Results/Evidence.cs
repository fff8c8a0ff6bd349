using OptCluster.Programs;
using OptCluster.Search;

namespace OptCluster.Jobs.Results;

/// <summary>Why trying every point has not proven the answer.</summary>
internal enum ProofGap
{
    None,

    /// <summary>The user's code failed at some points, perhaps by bad luck, such as a time-out.</summary>
    FailedCalls,

    /// <summary>The job says that equal points may have different results.</summary>
    Noise,

    /// <summary>The front has lost points for lack of room, and one of those may even beat a point that it kept.</summary>
    Thinning,
}

/// <summary>What a run knows, beyond its result and its history, about how far its answer can be trusted.</summary>
/// <param name="TriedEveryPoint">Failed evaluations count as tried.</param>
/// <param name="Arrivals">What the best few independent searches reached, the best first.</param>
[GenerateSerializer, Immutable, Alias("evidence")]
internal sealed record Evidence(bool TriedEveryPoint, Arrival[] Arrivals)
{
    private const int MostArrivals = 16;

    [Id(0)]
    public ProofGap Gap { get; init; }

    /// <summary>Where the best point lies, by <see cref="Spots"/>.</summary>
    [Id(1)]
    public double BestSpot { get; init; } = double.NaN;

    public bool IsProof => TriedEveryPoint && Gap == ProofGap.None;

    public static Evidence Of(Job job, Ledger ledger)
    {
        Arrival[] arrivals =
            [.. ledger.Islands.SelectMany(island => island.Arrivals ?? []).OrderBy(arrival => arrival.To).Take(MostArrivals)];
        var hasSpots = ledger.Best.Count > 0 && Array.Exists(arrivals, arrival => !double.IsNaN(arrival.Spot));
        return new Evidence(HasTriedEveryPoint(job, ledger), arrivals)
        {
            Gap = GapOf(job, ledger),
            BestSpot = hasSpots ? new Spots(job.Problem.Space).Of(ledger.Best.GenesOf(0)) : double.NaN,
        };
    }

    /// <summary>What a result alone shows. That is all that is known of a run that version 1.0 finished.</summary>
    public static Evidence InferredFrom(JobResult result) =>
        new(result is { Islands: [{ Kind: "exhaustive" }], StopReason: "converged" }, [])
        {
            Gap = result.FailedEvaluations > 0 ? ProofGap.FailedCalls : ProofGap.None,
        };

    /// <summary>Whether no better answer exists.</summary>
    public static bool Proves(Job job, Ledger ledger) =>
        ledger.Best.Count > 0 && GapOf(job, ledger) == ProofGap.None && HasTriedEveryPoint(job, ledger);

    public static bool HasTriedEveryPoint(Job job, Ledger ledger) =>
        job.Algorithm.HasTriedEveryPoint(ledger.LastReports)
        || (ledger.Tried is { } tried && PointNumbers.For(job.Problem)?.IsFull(tried) == true);

    /// <summary>A point at which a formula fails has no value, and so leaves no gap.</summary>
    private static ProofGap GapOf(Job job, Ledger ledger) =>
        job.Problem is UserCodeProblem { Code.Caches: false } ? ProofGap.Noise
        : job.Problem is OutputProblem && ledger.Failures > 0 ? ProofGap.FailedCalls
        : ledger.HasThinned ? ProofGap.Thinning
        : ProofGap.None;
}
