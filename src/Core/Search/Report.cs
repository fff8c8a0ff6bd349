using OptCluster.Model;

namespace OptCluster.Search;

/// <summary>An island's answer to an order. Counts are for that order alone. Nobody changes it once it is sent.</summary>
[GenerateSerializer, Immutable, Alias("report")]
internal sealed record Report
{
    [Id(0)]
    public required int Island { get; init; }

    [Id(1)]
    public int Generations { get; init; }

    /// <summary>
    /// The budget spent, in parts. One evaluation is <see cref="Problem.PartsPerEvaluation"/> parts, and for most
    /// problems that is one.
    /// </summary>
    [Id(2)]
    public long Parts { get; init; }

    [Id(3)]
    public long Failures { get; init; }

    /// <summary>The best point that the island has ever scored, or its front; empty before its first success.</summary>
    [Id(4)]
    public required Population Best { get; init; }

    [Id(5)]
    public Fitness Standing { get; init; }

    /// <summary>Whether <see cref="Best"/> changed during this order.</summary>
    [Id(6)]
    public bool Improved { get; init; }

    /// <summary>Whether the island's best meets the target. Reaching it ends the order.</summary>
    [Id(7)]
    public bool ReachedTarget { get; init; }

    [Id(8)]
    public bool TimeRanOut { get; init; }

    [Id(9)]
    public Failure? FirstFailure { get; init; }

    [Id(10)]
    public double Diversity { get; init; }

    [Id(11)]
    public Population? Emigrants { get; init; }

    [Id(12)]
    public Payload? Payload { get; init; }

    /// <summary>
    /// The worst feasible values that the island's front has held. Sent only until the job has a reference point.
    /// </summary>
    [Id(13)]
    public double[]? WorstAdmitted { get; init; }

    /// <summary>
    /// How the island stood at some moments within the order. They let the history show early progress that takes less
    /// than an epoch.
    /// </summary>
    [Id(14)]
    public Milestone[] Milestones { get; init; } = [];

    /// <summary>The sizes by which the island weighs violations, where some had to be learnt.</summary>
    [Id(15)]
    public double[]? Sizes { get; init; }

    [Id(30)]
    public Testimony? Testimony { get; init; }
}

/// <summary>An island after it had spent so many parts of an order.</summary>
[GenerateSerializer, Immutable, Alias("milestone")]
internal sealed record Milestone(long Parts, Fitness Standing, double Diversity);

/// <summary>Why an evaluation failed, and the values of its point.</summary>
[GenerateSerializer, Immutable, Alias("failure")]
internal sealed record Failure(string Cause, double[] Values);

/// <summary>How far an island has come in its current order. It is for display, and feeds no decision.</summary>
[GenerateSerializer, Immutable, Alias("order-progress")]
internal sealed record OrderProgress(long Evaluations, long Failures, Population? Best);
