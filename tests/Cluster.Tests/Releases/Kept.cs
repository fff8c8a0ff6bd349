using System.Text.Json.Nodes;
using OptCluster.Model;

namespace OptCluster.Tests.Releases;

/// <summary>What a later release owes to stored work. It may add to a result, and may search on in another way.</summary>
internal static class Kept
{
    /// <summary>
    /// Every stored field is there with its value. A last digit may differ, since statistics use the platform's functions.
    /// </summary>
    public static void AssertFields(JsonNode stored, JsonNode now)
    {
        if (stored is JsonObject fields)
        {
            Assert.Empty(fields.Select(field => field.Key).Except(now.AsObject().Select(field => field.Key)));
            Assert.All(fields, field => AssertFields(field.Value, now[field.Key]));
        }
        else if (stored is JsonArray items)
        {
            Assert.Equal(items.Count, now.AsArray().Count);
            Assert.All(items, (item, index) => AssertFields(item, now[index]));
        }
        else if (stored is JsonValue value && value.TryGetValue(out double number))
        {
            Assert.Equal(number, (double)now, 1e-12 * Math.Abs(number));
        }
        else
        {
            Assert.Equal(stored?.ToJsonString(), now?.ToJsonString());
        }
    }

    /// <summary>The same for two results, but for where and by which versions the job has run.</summary>
    public static void AssertResult(string stored, string now)
    {
        var expected = JsonNode.Parse(stored).AsObject();
        expected.Remove("versions");
        foreach (var island in expected["islands"].AsArray())
        {
            island.AsObject().Remove("silo");
        }

        AssertFields(expected, JsonNode.Parse(now));
    }

    /// <summary>Every stored row of a CSV file is there, perhaps with more columns.</summary>
    public static void AssertRows(string[] stored, string[] now) =>
        Assert.All(stored, row => Assert.Contains(now, line => $"{line},".StartsWith($"{row},", StringComparison.Ordinal)));

    /// <summary>The job has gone on from the stored result to the given count, and its answer is no worse.</summary>
    public static void AssertContinued(JobResult stored, JobResult now, long evaluations)
    {
        Assert.Equal((stored.Job, stored.Seed, JobStatus.Completed, null), (now.Job, now.Seed, now.Status, now.Error));
        Assert.Equal((evaluations, stored.FailedEvaluations), (now.Evaluations, now.FailedEvaluations));
        Assert.InRange(stored.Evaluations, 1, evaluations - 1);
        Assert.Equal(stored.Versions, now.Versions.Take(stored.Versions.Count));
        Assert.All(stored.Islands, island => Assert.Equal(island.Kind, now.Islands[island.Index].Kind));
        Assert.All(
            stored.Islands,
            island => Assert.InRange(now.Islands[island.Index].Evaluations, island.Evaluations, evaluations));
        if (stored.Best is { } best)
        {
            Assert.False(
                FitnessOf(best).Beats(FitnessOf(now.Best)),
                $"{stored.Job} went from {FitnessOf(best)} to {FitnessOf(now.Best)}.");
        }
        else
        {
            // Thinning may cost a full front a little of its volume.
            Assert.Equal(stored.Reference, now.Reference);
            Assert.InRange(now.Hypervolume.Value, 0.95 * stored.Hypervolume.Value, double.MaxValue);
        }
    }

    /// <summary>Every stored job minimises.</summary>
    private static Fitness FitnessOf(Solution point) => new(point.Violation, point.Objectives.Values.Single());
}
