using OptCluster.Jobs.Results;
using OptCluster.Search;

namespace OptCluster.Grains;

/// <summary>A job as a user sees it at one moment.</summary>
/// <param name="Summary">Its line in the list of jobs.</param>
/// <param name="ResultJson">Its result so far, the epoch under way included.</param>
/// <param name="History">The thinned history. Its standings are minimised: see <see cref="Orient"/>.</param>
[GenerateSerializer, Immutable, Alias("job-view")]
internal sealed record JobView(JobSummary Summary, string ResultJson, HistoryEntry[] History)
{
    /// <summary>Whether the user's figure, an objective or a front's hypervolume, is maximised.</summary>
    [Id(0)]
    public bool IsMaximized { get; init; }

    /// <summary>How far the job has come towards each of its stop rules but the target.</summary>
    [Id(1)]
    public StopProgress[] Stops { get; init; } = [];

    [Id(2)]
    public double? Target { get; init; }

    /// <summary>The trace that the job's spans belong to; null if it was submitted without telemetry.</summary>
    [Id(3)]
    public string? TraceId { get; init; }

    /// <summary>How often the job has gone back to a checkpoint after a fault.</summary>
    [Id(4)]
    public int Recoveries { get; init; }

    /// <summary>Why a running job is not advancing, if it is not.</summary>
    [Id(5)]
    public string? WaitReason { get; init; }

    [Id(6)]
    public long Epochs { get; init; }

    /// <summary>Null in a view that version 1.0 stored.</summary>
    [Id(7)]
    public Evidence? Evidence { get; init; }

    public string Id => Summary.Id;

    public JobStatus Status => Summary.Status;

    /// <summary>The largest share spent of any limit. The stall rule is left out, since its count can go back to zero.</summary>
    public double? Fraction => Stops.Where(stop => stop.Rule != StopReason.Stall).Max(stop => (double?)stop.Fraction);

    public Evidence EvidenceFor(JobResult result) => Evidence ?? Evidence.InferredFrom(result);

    public JobResult ReadResult() => JobResult.FromJson(ResultJson);

    /// <summary>Turns a standing's objective into the figure that the user reads.</summary>
    public double Orient(double standing) => IsMaximized ? 0 - standing : standing;
}

/// <summary>What has been spent of a limit, in evaluations, generations or seconds.</summary>
[GenerateSerializer, Immutable, Alias("stop-progress")]
internal sealed record StopProgress(StopReason Rule, double Spent, double Limit)
{
    public double Fraction => Limit > 0 ? Math.Min(1, Spent / Limit) : 1;
}

/// <summary>A job's line in the list of jobs.</summary>
[GenerateSerializer, Immutable, Alias("job-summary")]
internal sealed record JobSummary(string Id, string Name, string Algorithm, DateTimeOffset Submitted, JobStatus Status)
{
    [Id(0)]
    public long Evaluations { get; init; }

    [Id(1)]
    public double Seconds { get; init; }

    /// <summary>The objective at the best point, or the front's hypervolume; null before the first success.</summary>
    [Id(2)]
    public double? Best { get; init; }

    [Id(3)]
    public bool IsFeasible { get; init; }
}
