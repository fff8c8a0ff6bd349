using System.Globalization;
using OptCluster.Model;

namespace OptCluster.Programs;

internal static class ValueText
{
    /// <summary>
    /// One element of a variable as plain text: a choice as it was written, and a number so that it reads back the same.
    /// </summary>
    public static string Of(Variable variable, double value) => variable.Kind switch
    {
        VariableKind.Real => value.ToString(CultureInfo.InvariantCulture),
        VariableKind.Choice => variable.Choices[(int)value].Text,
        _ => ((long)value).ToString(CultureInfo.InvariantCulture),
    };
}
