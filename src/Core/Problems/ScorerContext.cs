using OptCluster.Programs.Scheduling;

namespace OptCluster.Problems;

/// <summary>What the host of an island lends to its scorer.</summary>
internal sealed record ScorerContext(int Island)
{
    /// <summary>Where a program's or a plugin's evaluations are sent; null for any other problem.</summary>
    public IEvaluationQueue? Queue { get; init; }
}
