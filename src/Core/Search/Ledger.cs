using OptCluster.Model;
using OptCluster.Numerics;

namespace OptCluster.Search;

/// <summary>All that the epoch loop knows of a job, and so the coordinator's part of a checkpoint.</summary>
[GenerateSerializer, Alias("ledger")]
internal sealed class Ledger
{
    /// <summary>The epochs finished.</summary>
    [Id(0)]
    public long Epoch { get; set; }

    [Id(1)]
    public long Parts { get; set; }

    /// <summary><see cref="Parts"/> in whole evaluations, rounded up.</summary>
    [Id(2)]
    public long Evaluations { get; set; }

    [Id(3)]
    public long Failures { get; set; }

    [Id(4)]
    public long Generations { get; set; }

    [Id(5)]
    public TimeSpan Elapsed { get; set; }

    [Id(6)]
    public required Population Best { get; init; }

    /// <summary>The best standing so far, with the count at the end of the epoch that reached it.</summary>
    [Id(7)]
    public Fitness Standing { get; set; } = Fitness.Failed;

    [Id(8)]
    public long ImprovedAt { get; set; }

    /// <summary>The island that last changed <see cref="Best"/>.</summary>
    [Id(9)]
    public int? Finder { get; set; }

    /// <summary>The generation in which the target was first reached.</summary>
    [Id(10)]
    public long? FirstPassage { get; set; }

    [Id(11)]
    public Failure? FirstFailure { get; set; }

    [Id(12)]
    public List<IslandRecord> Islands { get; init; } = [];

    [Id(13)]
    public Report[] LastReports { get; set; } = [];

    [Id(14)]
    public required Rng Random { get; init; }

    [Id(15)]
    public List<AlgorithmState> CoordinationStates { get; init; } = [];

    [Id(16)]
    public History History { get; init; } = new();

    /// <summary>How many epochs in a row have evaluated nothing.</summary>
    [Id(17)]
    public int IdleEpochs { get; set; }

    [Id(18)]
    public long Migrants { get; set; }

    /// <summary>
    /// For several objectives: the minimised point up to which hypervolumes are measured. Once set, it never changes.
    /// </summary>
    [Id(19)]
    public double[]? Reference { get; set; }

    /// <summary>
    /// The sizes by which the job weighs violations, where some had to be learnt. Each comes from the first island that knew it.
    /// </summary>
    [Id(20)]
    public double[]? Sizes { get; init; }

    /// <summary>The evaluation that found the first feasible point, counted from one; null if version 1.0 made it.</summary>
    [Id(30)]
    public long? FirstFeasible { get; set; }

    /// <summary>The points that have been scored, by their <see cref="PointNumbers"/>; null in a large space.</summary>
    [Id(31)]
    public ulong[]? Tried { get; set; }

    /// <summary>Whether the job or an island has dropped a feasible point of its front for lack of room.</summary>
    [Id(32)]
    public bool HasThinned { get; set; }
}

/// <summary>An island's line in the roster.</summary>
[GenerateSerializer, Alias("island-record")]
internal sealed class IslandRecord
{
    [Id(0)]
    public required string Kind { get; init; }

    /// <summary>Its blueprint, until its first order takes that along.</summary>
    [Id(1)]
    public IslandBlueprint? Unbuilt { get; set; }

    [Id(2)]
    public bool IsRetired { get; set; }

    [Id(3)]
    public long Parts { get; set; }

    [Id(4)]
    public long Generations { get; set; }

    [Id(5)]
    public Fitness Standing { get; set; } = Fitness.Failed;

    [Id(6)]
    public double Diversity { get; set; }

    /// <summary>The last epoch in which it had an order, and so the last in which its state changed; zero for none.</summary>
    [Id(7)]
    public long LastEpoch { get; set; }

    [Id(8)]
    public string? Part { get; init; }

    /// <summary>Its standing's violation in the user's units, for the history; null if version 1.0 last reported it.</summary>
    [Id(9)]
    public double? ReportedViolation { get; set; }

    /// <summary>What its <see cref="FreshStarts"/> have reached.</summary>
    [Id(30)]
    public Arrival[]? Arrivals { get; set; }
}
