namespace OptCluster.Problems.Tours;

/// <summary>A node's coordinates.</summary>
internal readonly record struct Site(double X, double Y);
