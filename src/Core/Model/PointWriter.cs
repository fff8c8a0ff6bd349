using System.Text.Json.Nodes;

namespace OptCluster.Model;

/// <summary>Writes a decoded point as name → value, the way that the user reads it.</summary>
internal static class PointWriter
{
    public static JsonObject Describe(SearchSpace space, double[] values)
    {
        JsonObject described = [];
        foreach (var variable in space.Variables)
        {
            var elements = values.Skip(variable.Offset).Take(variable.Size).Select(value => Describe(variable, value));
            described[variable.Name] = variable.IsArray ? new JsonArray([.. elements]) : elements.First();
        }

        return described;
    }

    private static JsonNode Describe(Variable variable, double value) => variable.Kind switch
    {
        VariableKind.Real => value,
        VariableKind.Choice => Describe(variable.Choices[(int)value]),
        _ => (long)value,
    };

    private static JsonNode Describe(Choice choice) => choice.Number is { } number ? number : (JsonNode)choice.Text;
}
