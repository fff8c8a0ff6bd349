using System.Diagnostics;
using OptCluster.Jobs.Results;

namespace OptCluster.Grains;

/// <summary>What a host needs to know to export OptCluster's spans and metrics.</summary>
internal static class Telemetry
{
    /// <summary>The name of both the activity source and the meter.</summary>
    public const string Name = "OptCluster";

    public const string JobTag = "optcluster.job";

    public static ActivitySource Source { get; } = new(Name, ResultBuilder.Version);

    /// <summary>
    /// Whether a span without a parent should be sampled. Only a job's spans may start a trace. Orleans' own are wanted
    /// inside such a trace, but by themselves would make one of every poll and of every epoch that is not sampled.
    /// </summary>
    public static bool MayStartTrace(string spanName) => spanName.StartsWith("job.", StringComparison.Ordinal);
}
