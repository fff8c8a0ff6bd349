using System.Text.Json.Nodes;

namespace OptCluster.Model;

/// <summary>Writes a decoded point as name → value, the way that the user reads it.</summary>
internal static class PointWriter
{
    public static JsonObject Describe(SearchSpace space, double[] values)
    {
        var point = space.BlankInactive(values);
        JsonObject described = [];
        foreach (var variable in space.Variables)
        {
            described[variable.Name] = variable.IsBlankIn(point) ? null : Describe(variable, point);
        }

        return described;
    }

    /// <summary>The units of the variables that have one; null if none has.</summary>
    public static Dictionary<string, string>? Units(SearchSpace space)
    {
        var units = space.Variables
            .Where(variable => variable.Unit is not null)
            .ToDictionary(variable => variable.Name, variable => variable.Unit!);
        return units.Count > 0 ? units : null;
    }

    private static JsonNode? Describe(Variable variable, double[] point)
    {
        var elements = point.Skip(variable.Offset).Take(variable.Size).Select(value => Describe(variable, value));
        return variable.Columns > 0 ? new JsonArray([.. elements.Chunk(variable.Columns).Select(row => new JsonArray(row))])
            : variable.IsArray ? new JsonArray([.. elements])
            : elements.First();
    }

    private static JsonNode? Describe(Variable variable, double value) => variable switch
    {
        _ when double.IsNaN(value) => null,
        { IsBoolean: true } => value != 0,
        { Kind: VariableKind.Real } => value,
        { Kind: VariableKind.Choice } => Describe(variable.Choices[(int)value]),
        _ => (long)value,
    };

    private static JsonNode Describe(Choice choice) => choice.Number is { } number ? number : (JsonNode)choice.Text;
}
