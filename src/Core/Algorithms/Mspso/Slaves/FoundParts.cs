using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Algorithms.Mspso.Slaves;

/// <summary>The best parts that a slave has found in one order, with its scores for them.</summary>
[GenerateSerializer, Immutable, Alias("mspso.parts")]
internal sealed record FoundParts(Population Parts) : Payload;
