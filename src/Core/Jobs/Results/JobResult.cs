using System.Text.Json;
using System.Text.Json.Serialization;
using OptCluster.Jobs.Results;

namespace OptCluster;

/// <summary>Where a job stands.</summary>
public enum JobStatus
{
    /// <summary>It is searching.</summary>
    Running,

    /// <summary>It was paused or interrupted, and can be resumed.</summary>
    Paused,

    /// <summary>A stop rule ended it.</summary>
    Completed,

    /// <summary>A user ended it.</summary>
    Cancelled,

    /// <summary>It ended without an answer; the result's error says why.</summary>
    Failed,
}

/// <summary>A job's answer, or its best so far. It is what <c>result.json</c> holds.</summary>
public sealed record JobResult
{
    /// <summary>The version of the JSON layout.</summary>
    public int Format { get; init; } = 1;

    /// <summary>The job's id.</summary>
    public required string Job { get; init; }

    /// <summary>Where the job stands.</summary>
    public required JobStatus Status { get; init; }

    /// <summary>
    /// What ended it: <c>evaluations</c>, <c>generations</c>, <c>target</c>, <c>time</c>, <c>stall</c>,
    /// <c>converged</c> or <c>failures</c>.
    /// </summary>
    public string? StopReason { get; init; }

    /// <summary>Why the job failed.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Error { get; init; }

    /// <summary>The seed that repeats this run.</summary>
    public long Seed { get; init; }

    /// <summary>The algorithm's name and every setting, defaults included.</summary>
    public required JsonElement Algorithm { get; init; }

    /// <summary>The evaluations made, failed ones included.</summary>
    public long Evaluations { get; init; }

    /// <summary>The evaluations that failed.</summary>
    public long FailedEvaluations { get; init; }

    /// <summary>The cause and the input of the first evaluation that failed.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? FirstFailure { get; init; }

    /// <summary>The generations run.</summary>
    public long Generations { get; init; }

    /// <summary>The generation in which the target was reached.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? FirstPassage { get; init; }

    /// <summary>The time spent searching, without start-up.</summary>
    public double Seconds { get; init; }

    /// <summary>The best point; null for several objectives, and before any evaluation has succeeded.</summary>
    public Solution? Best { get; init; }

    /// <summary>For several objectives, the points that no other beats on all of them.</summary>
    public IReadOnlyList<Solution> Front { get; init; } = [];

    /// <summary>
    /// The volume between the front and <see cref="Reference"/>; null for one objective, and while nothing is feasible.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Hypervolume { get; init; }

    /// <summary>Each objective's value at the point up to which the hypervolume is measured.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, double>? Reference { get; init; }

    /// <summary>The unit of each variable that has one; null if none has.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, string>? Units { get; init; }

    /// <summary>A transport job's suppliers and customers, from which a plan's trips follow.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public JsonElement? Instance { get; init; }

    /// <summary>The index of the island that found the best point.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? FoundBy { get; init; }

    /// <summary>What each island is, and what it has spent.</summary>
    public IReadOnlyList<IslandResult> Islands { get; init; } = [];

    /// <summary>
    /// The versions of OptCluster that ran the job, in order. With more than one, another run may not repeat this one.
    /// </summary>
    public IReadOnlyList<string> Versions { get; init; } = [];

    /// <summary>Whether every possible point was tried, so that no better answer exists.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Proven { get; init; }

    /// <summary>The job's own warnings, and then those that its run has earned.</summary>
    /// <remarks>A result from before there were warnings has none, which the JSON reader sets as null.</remarks>
    public IReadOnlyList<JobWarning> Warnings { get; init => field = value ?? []; } = [];

    /// <summary>A hash of the evaluation count and the bits of the best point or the front.</summary>
    public required string Fingerprint { get; init; }

    /// <summary>Reads what <see cref="ToJson"/> wrote.</summary>
    public static JobResult FromJson(string json)
    {
        var result = JsonSerializer.Deserialize(json, ResultJson.Readable.JobResult)
            ?? throw new JsonException("A result cannot be null.");
        Solution Labelled(Solution point) => point with { Units = result.Units };

        return result.Units is null
            ? result
            : result with { Best = result.Best is { } best ? Labelled(best) : null, Front = [.. result.Front.Select(Labelled)] };
    }

    /// <summary>The result as the console prints it with <c>--json</c>.</summary>
    public string ToJson() => JsonSerializer.Serialize(this, ResultJson.Readable.JobResult);
}

/// <summary>One island's share of a job.</summary>
public sealed record IslandResult
{
    /// <summary>Its place in the roster, from zero.</summary>
    public int Index { get; init; }

    /// <summary>The method that it runs, or its role.</summary>
    public required string Kind { get; init; }

    /// <summary>The variables or the objective that it works on, where that is only a part of the problem.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Part { get; init; }

    /// <summary>The address of the silo that last ran it; null in process.</summary>
    public string? Silo { get; init; }

    /// <summary>The evaluations that it made.</summary>
    public long Evaluations { get; init; }

    /// <summary>The generations that it ran.</summary>
    public long Generations { get; init; }

    /// <summary>
    /// The objective at its own best point, or the hypervolume of its own front; null before its first success.
    /// </summary>
    public double? Best { get; init; }
}
