using System.Diagnostics;

namespace OptCluster.Grains.Diagnostics;

/// <summary>Starts the grains' spans. The coordinator decides what is traced; everything below it follows its parent.</summary>
internal static class Spans
{
    public const string AttemptTag = "optcluster.attempt";
    public const string BytesTag = "optcluster.bytes";
    public const string EpochTag = "optcluster.epoch";
    public const string IslandTag = "optcluster.island";

    /// <summary>A span directly under the job's submission, which may have been on another silo and days ago.</summary>
    public static Activity? OfJob(string name, JobTicket ticket, string? traceParent, DateTimeOffset start = default)
    {
        var parent = ActivityContext.TryParse(traceParent, null, isRemote: true, out var parsed) ? parsed : default;
        return Telemetry.Source.StartActivity(name, ActivityKind.Internal, parent, startTime: start)
            ?.SetTag(Telemetry.JobTag, ticket.Job).SetTag(AttemptTag, ticket.Attempt);
    }

    /// <summary>A span under the current one, if that is being recorded.</summary>
    public static Activity? Within(string name, DateTimeOffset start = default) =>
        Activity.Current is { Recorded: true }
            ? Telemetry.Source.StartActivity(name, ActivityKind.Internal, parentContext: default, startTime: start)
            : null;

    /// <summary>Leaves the rest of the calling async method, and whatever it calls, out of the trace.</summary>
    public static void StopTracing() => Activity.Current = null;

    /// <summary>Picks 1 to 9, then 10, 20 to 90, then 100, 200 and so on: 55 of the first million.</summary>
    public static bool IsSampled(long count)
    {
        while (count >= 10 && count % 10 == 0)
        {
            count /= 10;
        }

        return count < 10;
    }

    public static string? TraceIdOf(string? traceParent) =>
        ActivityContext.TryParse(traceParent, null, out var context) ? context.TraceId.ToString() : null;
}
