using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using OptCluster.Jobs.Results;

namespace OptCluster.Running.Studies;

/// <summary>A study's statistics, as <c>study --json</c> prints them.</summary>
internal sealed record StudyResult(string Study, long Seed, CellResult[] Cells, Comparison[] Comparisons)
{
    [JsonPropertyOrder(-1)]
    public int Format { get; } = 1;

    public JobWarning[] Warnings { get; init; } = [];

    public string ToJson() => JsonSerializer.Serialize(this, StudyJson.Readable.StudyResult);
}

internal sealed record CellResult
{
    /// <summary>The value of each swept key.</summary>
    public required JsonObject Settings { get; init; }

    public required JsonNode Algorithm { get; init; }

    public required int Trials { get; init; }

    /// <summary>The share of trials that reached the target; null where the job has none.</summary>
    public required double? SuccessRate { get; init; }

    public required Interval? SuccessInterval { get; init; }

    public required double FeasibleRate { get; init; }

    /// <summary>The trials in which no evaluation succeeded.</summary>
    public required int FailedTrials { get; init; }

    /// <summary>In generations, over the successful trials.</summary>
    public required PassageStatistics FirstPassage { get; init; }

    public required Distribution? Evaluations { get; init; }

    /// <summary>The best objective of each feasible trial, or its hypervolume; null if none was feasible.</summary>
    public required Distribution? Best { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Distribution? Hypervolume { get; init; }

    /// <summary>The point up to which hypervolumes are measured, with the user's signs.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double[]? Reference { get; init; }

    public required Distribution? Seconds { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Advice? Advice { get; init; }

    /// <summary>Each trial's best objective or hypervolume, with the user's sign; null for one without a success.</summary>
    [JsonIgnore]
    public IReadOnlyList<double?> Values { get; init; } = [];
}

/// <summary>Two cells, by their places, side by side.</summary>
/// <param name="First">The first cell.</param>
/// <param name="Second">The second cell.</param>
/// <param name="Superiority">The chance that a trial of the first beats one of the second, a tie counting half.</param>
/// <param name="P">The p-value of the rank test.</param>
internal sealed record Comparison(int First, int Second, double Superiority, double P)
{
    /// <summary>The p-value adjusted for the number of comparisons in the study.</summary>
    public double AdjustedP { get; init; }

    /// <summary>The mean share of the second cell's front that the first's dominates, trial by trial.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Covers { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? CoveredBy { get; init; }
}

[JsonSerializable(typeof(StudyResult))]
internal sealed partial class StudyJson : JsonSerializerContext
{
    public static StudyJson Readable { get; } = new(new JsonSerializerOptions(ResultJson.Readable.Options));
}
