namespace OptCluster.Problems;

/// <summary>What the host of an island lends to its scorer.</summary>
internal sealed record ScorerContext(int Island);
