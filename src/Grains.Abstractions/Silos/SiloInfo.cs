namespace OptCluster.Grains;

/// <summary>What a live silo offers, and what it is doing.</summary>
[GenerateSerializer, Immutable, Alias("silo-info")]
internal sealed record SiloInfo(SiloAddress Silo, int Threads, int Slots, bool AllowsCode, string Version)
{
    /// <summary>The jobs that have islands here.</summary>
    [Id(0)]
    public int Jobs { get; init; }

    [Id(1)]
    public int Islands { get; init; }

    /// <summary>Whether it is shutting down, and so takes no more work.</summary>
    [Id(2)]
    public bool IsLeaving { get; init; }

    /// <summary>Its address as users see it, such as <c>127.0.0.1:11111</c>.</summary>
    public string Address => Silo.Endpoint.ToString();
}
