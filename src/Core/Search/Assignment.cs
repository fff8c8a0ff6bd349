namespace OptCluster.Search;

/// <summary>An order as it reaches its island, with the limits that the epoch loop has set on it.</summary>
/// <param name="Epoch">Counts from one.</param>
/// <param name="Order">What the coordination asked for.</param>
/// <param name="Budget">The evaluations that the island may not exceed.</param>
[GenerateSerializer, Immutable, Alias("assignment")]
internal sealed record Assignment(long Epoch, Order Order, long Budget)
{
    /// <summary>Set in an island's first order: the host then builds it afresh.</summary>
    [Id(0)]
    public IslandBlueprint? Blueprint { get; init; }

    /// <summary>Whether this island scores the user's starting points before anything else.</summary>
    [Id(1)]
    public bool ScoresStarts { get; init; }

    /// <summary>
    /// Null once any evaluation of the job has succeeded. Until then, an island ends its order after this many
    /// failures, unless one of its own evaluations succeeds.
    /// </summary>
    [Id(2)]
    public long? FailureAllowance { get; init; }

    /// <summary>What remains of the job's time limit, from the moment that the order arrives.</summary>
    [Id(3)]
    public TimeSpan? TimeLeft { get; init; }

    /// <summary>For several objectives: the job's reference point, once it has one.</summary>
    [Id(8)]
    public double[]? Reference { get; init; }

    /// <summary>In an island's first order: the constraints' sizes that the job has learnt so far.</summary>
    [Id(9)]
    public double[]? Sizes { get; init; }

    public int Island => Order.Island;
}
