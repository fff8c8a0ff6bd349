namespace OptCluster.Input.Documents;

internal enum ValueKind
{
    /// <summary>Its reader looks at the node itself.</summary>
    Any,
    Text,
    Whole,
    Number,

    /// <summary>A number, or a list of them.</summary>
    Numbers,
    Flag,
    Keyword,
    Duration,
}

/// <summary>What a key was read as. The editors' schema takes each algorithm's options from these.</summary>
internal sealed record KeyShape(ValueKind Kind)
{
    public static KeyShape Any { get; } = new(ValueKind.Any);

    public IReadOnlyList<string> Keywords { get; init; } = [];
}
