using OptCluster.Model;

namespace OptCluster.Search;

/// <summary>Whatever an algorithm's orders and reports carry beyond the common part. Nobody changes it once it is sent.</summary>
[GenerateSerializer, Immutable, Alias("cargo")]
internal abstract record Payload;

/// <summary>What a coordination asks of one island in one epoch.</summary>
/// <param name="Island">The island's index.</param>
/// <param name="Generations">The most generations to run; none, for an order that only moves individuals.</param>
/// <param name="Cost">The evaluations that it is expected to take. The remaining budget is shared in proportion.</param>
[GenerateSerializer, Immutable, Alias("order")]
internal sealed record Order(int Island, int Generations, long Cost)
{
    /// <summary>Whether to end with the generation that brings the order's evaluations to <see cref="Cost"/>.</summary>
    [Id(0)]
    public bool EndsAtCost { get; init; }

    [Id(1)]
    public Population? Immigrants { get; init; }

    /// <summary>How many individuals to send back with the report.</summary>
    [Id(2)]
    public int Emigrants { get; init; }

    [Id(3)]
    public Payload? Payload { get; init; }

    /// <summary>
    /// The generations that the island runs before it takes in what this order carries, unless the order ends sooner.
    /// They depend on nothing that another island did, so a silo may start on them before the order arrives.
    /// </summary>
    [Id(4)]
    public int Delay { get; init; }

    /// <summary>An order for whole generations until about so many evaluations are spent.</summary>
    public static Order ToSpend(int island, long evaluations) => new(island, int.MaxValue, evaluations) { EndsAtCost = true };
}
