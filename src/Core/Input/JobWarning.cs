namespace OptCluster;

/// <summary>Something in a job or its run that is legal, but probably not what its author meant.</summary>
public sealed record JobWarning
{
    /// <summary>A short name for the kind of warning, which stays the same from release to release.</summary>
    public required string Code { get; init; }

    /// <summary>What was noticed, and what to write instead.</summary>
    public required string Message { get; init; }
}
