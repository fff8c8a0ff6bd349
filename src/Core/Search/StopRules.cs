namespace OptCluster.Search;

/// <summary>A job ends at whichever of these comes first.</summary>
/// <param name="Target">Has the user's sign.</param>
/// <param name="Stall">Counts evaluations without improvement.</param>
internal sealed record StopRules(
    long? Evaluations = null,
    long? Generations = null,
    double? Target = null,
    TimeSpan? Time = null,
    long? Stall = null);

internal enum StopReason
{
    Evaluations = 0,
    Generations = 1,
    Target = 2,
    Time = 3,
    Stall = 4,

    /// <summary>The algorithm has nothing left to try.</summary>
    Converged = 5,

    /// <summary>Every one of the first evaluations failed.</summary>
    Failures = 6,
}
