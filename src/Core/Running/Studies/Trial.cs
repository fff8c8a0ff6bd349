namespace OptCluster.Running.Studies;

/// <summary>What a study keeps of one run.</summary>
[GenerateSerializer, Immutable, Alias("trial")]
internal sealed record Trial
{
    /// <summary>Counts through the first cell's trials, then the second's, from zero.</summary>
    [Id(0)]
    public required int Index { get; init; }

    [Id(1)]
    public string? StopReason { get; init; }

    /// <summary>The generation in which the target was reached; null if it never was.</summary>
    [Id(2)]
    public long? FirstPassage { get; init; }

    [Id(3)]
    public long Generations { get; init; }

    [Id(4)]
    public long Evaluations { get; init; }

    [Id(5)]
    public long FailedEvaluations { get; init; }

    /// <summary>The best point's violation; null if no evaluation succeeded.</summary>
    [Id(6)]
    public double? Violation { get; init; }

    /// <summary>The best point's objective, minimised; zero for a front.</summary>
    [Id(7)]
    public double Objective { get; init; }

    /// <summary>The feasible points of a front, minimised.</summary>
    [Id(8)]
    public double[][] Front { get; init; } = [];

    [Id(9)]
    public double Seconds { get; init; }

    [Id(10)]
    public required string Fingerprint { get; init; }

    [Id(11)]
    public string? Error { get; init; }

    /// <summary>Those that its run has earned; null for none.</summary>
    [Id(12)]
    public TrialWarning[]? Warnings { get; init; }
}
