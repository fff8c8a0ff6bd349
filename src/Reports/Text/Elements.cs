using System.Text.Json;
using OptCluster.Model;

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

    /// <summary>Each element of each variable. An inactive array gives nulls, so that all points have as many.</summary>
    public static IEnumerable<(string Name, JsonElement Value)> OfVariables(SearchSpace space, Solution point) =>
        space.Variables.SelectMany(variable => Of(variable, point));

    public static IEnumerable<(string Name, JsonElement Value)> Of(Variable variable, Solution point)
    {
        var value = point.Variables[variable.Name];
        return value.ValueKind == JsonValueKind.Null
            ? Enumerable.Range(0, variable.Size).Select(element => (variable.NameOf(element), value))
            : Flatten(variable.Name, value);
    }

    /// <summary>A variable's value, or a row of it, as it is shown: with its unit, or as inactive.</summary>
    public static string Label(Solution point, string name, string figures) =>
        point.Variables.TryGetValue(name, out var value) && value.ValueKind == JsonValueKind.Null ? "(inactive)"
        : point.Units?.GetValueOrDefault(name) is { } unit ? $"{figures} {unit}"
        : figures;

    private static IEnumerable<(string Name, JsonElement Value)> Flatten(string name, JsonElement value) =>
        value.ValueKind == JsonValueKind.Array
            ? value.EnumerateArray().SelectMany((element, index) => Flatten($"{name}[{index}]", element))
            : [(name, value)];
}
