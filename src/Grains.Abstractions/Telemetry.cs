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
    /// Whether a span without a parent should be sampled. Only a job's own may start a trace: Orleans' spans are wanted inside one,
    /// and would otherwise make a trace of every poll and of every epoch that was left out.
    /// </summary>
    public static bool MayStartTrace(string spanName) => spanName.StartsWith("job.", StringComparison.Ordinal);
}
