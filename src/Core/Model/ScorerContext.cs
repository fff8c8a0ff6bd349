namespace OptCluster.Model;

/// <summary>What the host of an island tells its scorer. A problem that needs more from the host derives its own kind.</summary>
internal record ScorerContext(int Island);
