namespace OptCluster.Grains;

/// <summary>What a silo offers, and the timing of the jobs that it coordinates.</summary>
internal sealed record GrainOptions
{
    /// <summary>The threads that compute; at least one.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>How many evaluations of programs may run here at once.</summary>
    public int Slots { get; init; } = Environment.ProcessorCount;

    /// <summary>Whether programs and plugins may run here.</summary>
    public bool AllowCode { get; init; }

    /// <summary>
    /// Whether this silo lives inside one command. It then wakes no job by itself, and blames no job for being killed.
    /// </summary>
    public bool IsEmbedded { get; init; }

    /// <summary>The least time between two checkpoints.</summary>
    public TimeSpan CheckpointInterval { get; init; } = TimeSpan.FromSeconds(2);

    /// <summary>The share of a job's time that checkpoints may take, above 0 and at most 1.</summary>
    public double CheckpointShare { get; init; } = 0.05;

    /// <summary>How long a pause or a shutdown waits for the epoch under way, before it abandons it.</summary>
    public TimeSpan EpochGrace { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>
    /// How long one call waits for an order, before it answers that the order is still under way.
    /// It must be under Orleans' time-out.
    /// </summary>
    public TimeSpan OrderWait { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>
    /// While an epoch takes less than this for each order, orders go to their islands directly, since a message to each
    /// grain would be a noticeable part of that time.
    /// </summary>
    public TimeSpan ShortOrder { get; init; } = TimeSpan.FromMilliseconds(20);

    /// <summary>The longest wait before a job tries again after a fault. The first waits are shorter.</summary>
    public TimeSpan RetryDelay { get; init; } = TimeSpan.FromSeconds(2);

    /// <summary>How often running jobs are woken. They are also woken at each change of membership.</summary>
    public TimeSpan WakeInterval { get; init; } = TimeSpan.FromSeconds(3);

    /// <summary>
    /// The least time that a job must run, if it reaches no checkpoint, before lost silos no longer count against it.
    /// </summary>
    public TimeSpan CalmPeriod { get; init; } = TimeSpan.FromMinutes(1);
}
