using System.Text.Json.Nodes;
using OptCluster.Algorithms;
using OptCluster.Algorithms.Configuration;
using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Tests.Schema;

/// <summary>
/// Derives the schema of <c>algorithm</c> by configuring each entry of the catalogue, and noting what it asks for.
/// </summary>
internal static class AlgorithmSchema
{
    public static JsonObject Derive(IReadOnlyList<Problem> samples)
    {
        var names = new JsonArray([.. Catalogue.Entries.Select(entry => (JsonNode)entry.Name)]);
        JsonArray forms = [new JsonObject { ["enum"] = names }];
        foreach (var entry in Catalogue.Entries)
        {
            forms.Add(Describe(entry, [.. samples.Where(entry.CanSolve).Select(problem => Configure(entry, problem))]));
        }

        return new JsonObject
        {
            ["description"] = $"A name, or a name with options. Default: {Catalogue.DefaultName}.",
            ["anyOf"] = forms,
        };
    }

    private static Section Configure(AlgorithmEntry entry, Problem problem)
    {
        var options = new Section(new MapNode(new Place("schema"), []), "algorithm");
        var stop = new StopRules(Evaluations: 100_000L * problem.Space.Dimensions);
        entry.Configure(new AlgorithmRequest(options, problem, stop, Edition.Current));
        return options;
    }

    private static JsonObject Describe(AlgorithmEntry entry, Section[] readings)
    {
        Assert.True(readings.Length > 0, $"No sample problem suits {entry.Name}. Add one.");
        var properties = new JsonObject { ["name"] = new JsonObject { ["const"] = entry.Name, ["description"] = entry.Summary } };
        foreach (var key in readings.SelectMany(reading => reading.KnownKeys.Keys).Distinct().Where(key => key != "name"))
        {
            properties[key] = Describe(key, Array.FindAll(readings, reading => reading.KnownKeys.ContainsKey(key)));
        }

        var form = new JsonObject { ["type"] = "object", ["properties"] = properties, ["additionalProperties"] = false };
        if (entry.Name != Catalogue.DefaultName)
        {
            form["required"] = new JsonArray("name");
        }

        return form;
    }

    /// <summary>
    /// A default is stated only where every sample agrees. Ranges are left to the reader, since they may depend on other options.
    /// </summary>
    private static JsonObject Describe(string key, Section[] readings)
    {
        var shapes = Array.ConvertAll(readings, reading => reading.KnownKeys[key]);
        var kind = shapes.All(shape => shape.Kind == shapes[0].Kind) ? shapes[0].Kind : ValueKind.Any;
        var keywords = shapes.SelectMany(shape => shape.Keywords).Distinct();
        JsonObject option = kind switch
        {
            ValueKind.Whole => Reference("count"),
            ValueKind.Number => Reference("number"),
            ValueKind.Numbers => Reference("numbers"),
            ValueKind.Duration => Reference("duration"),
            ValueKind.Flag => new() { ["type"] = "boolean" },
            ValueKind.Text => new() { ["type"] = "string" },
            ValueKind.Keyword => new() { ["enum"] = new JsonArray([.. keywords.Select(word => (JsonNode)word)]) },
            _ => [],
        };
        if (readings[0].Resolved[key] is { } fallback
            && readings.All(reading => JsonNode.DeepEquals(reading.Resolved[key], fallback)))
        {
            option["default"] = fallback.DeepClone();
        }

        return option;
    }

    private static JsonObject Reference(string definition) => new() { ["$ref"] = $"#/definitions/{definition}" };
}
