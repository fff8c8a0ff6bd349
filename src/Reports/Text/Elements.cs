using System.Text.Json;

namespace OptCluster.Reports.Text;

internal static class Elements
{
    /// <summary>Each element of each value, named as in <c>x[0]</c>.</summary>
    public static IEnumerable<(string Name, JsonElement Value)> Flatten(IEnumerable<KeyValuePair<string, JsonElement>> values) =>
        values.SelectMany(each => Flatten(each.Key, each.Value));

    private static IEnumerable<(string Name, JsonElement Value)> Flatten(string name, JsonElement value) => value.ValueKind == JsonValueKind.Array
        ? value.EnumerateArray().SelectMany((element, index) => Flatten($"{name}[{index}]", element))
        : [(name, value)];
}
