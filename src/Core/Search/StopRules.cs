namespace OptCluster.Search;

/// <summary>A job ends at whichever of these comes first. <see cref="Target"/> has the user's sign; <see cref="Stall"/> counts evaluations.</summary>
internal sealed record StopRules(long? Evaluations = null, long? Generations = null, double? Target = null, TimeSpan? Time = null, long? Stall = null);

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
