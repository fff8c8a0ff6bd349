using System.Text.Json;

namespace OptCluster.Reports.Text;

/// <summary>Takes apart the values of variables and outputs, which may be arrays or arrays of arrays.</summary>
internal static class Elements
{
    /// <summary>Whether a value is an array of arrays.</summary>
    public static bool IsTable(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array && value.EnumerateArray().Any(row => row.ValueKind == JsonValueKind.Array);

    /// <summary>Each element of each value, named as in <c>x[0]</c>.</summary>
    public static IEnumerable<(string Name, JsonElement Value)> Flatten(IEnumerable<KeyValuePair<string, JsonElement>> values) =>
        values.SelectMany(each => Flatten(each.Key, each.Value));

    private static IEnumerable<(string Name, JsonElement Value)> Flatten(string name, JsonElement value) =>
        value.ValueKind == JsonValueKind.Array
            ? value.EnumerateArray().SelectMany((element, index) => Flatten($"{name}[{index}]", element))
            : [(name, value)];
}
