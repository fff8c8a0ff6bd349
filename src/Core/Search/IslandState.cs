using OptCluster.Model;
using OptCluster.Numerics;

namespace OptCluster.Search;

/// <summary>All that an island stores in a checkpoint.</summary>
[GenerateSerializer, Alias("island")]
internal sealed class IslandState
{
    [Id(0)]
    public required IslandBlueprint Blueprint { get; init; }

    [Id(1)]
    public required Rng Random { get; init; }

    [Id(2)]
    public required Population Best { get; init; }

    [Id(3)]
    public List<AlgorithmState> States { get; init; } = [];

    [Id(4)]
    public long Parts { get; set; }

    /// <summary>The constraints' sizes, where some had to be learnt.</summary>
    [Id(5)]
    public double[]? Sizes { get; init; }

    /// <summary>Null until the end of its first order under a version that keeps this.</summary>
    [Id(30)]
    public FreshStarts? FreshStarts { get; set; }
}
