using System.Globalization;
using OptCluster.Model;

namespace OptCluster.Programs;

internal static class ValueText
{
    /// <summary>
    /// One element of a variable as plain text: a choice as it was written, and a number so that it reads back the same.
    /// NaN stands for an inactive element.
    /// </summary>
    public static string Of(Variable variable, double value) => variable switch
    {
        _ when double.IsNaN(value) => "null",
        { IsBoolean: true } => value == 0 ? "false" : "true",
        { Kind: VariableKind.Real } => value.ToString(CultureInfo.InvariantCulture),
        { Kind: VariableKind.Choice } => variable.Choices[(int)value].Text,
        _ => ((long)value).ToString(CultureInfo.InvariantCulture),
    };
}
