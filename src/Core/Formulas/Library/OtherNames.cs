using OptCluster.Input;

namespace OptCluster.Formulas.Library;

/// <summary>What other languages call our functions, and how to write some that only they have.</summary>
internal static class OtherNames
{
    private static readonly Dictionary<string, string> Synonyms = new(StringComparer.OrdinalIgnoreCase)
    {
        ["arcsin"] = "asin",
        ["arccos"] = "acos",
        ["arctan"] = "atan",
        ["arctan2"] = "atan2",
        ["arcsinh"] = "asinh",
        ["arccosh"] = "acosh",
        ["arctanh"] = "atanh",
        ["gammaln"] = "lgamma",
        ["power"] = "pow",
        ["absolute"] = "abs",
        ["fabs"] = "abs",
        ["around"] = "round",
        ["rint"] = "round",
        ["deg2rad"] = "radians",
        ["rad2deg"] = "degrees",
        ["logical_and"] = "and",
        ["logical_or"] = "or",
        ["logical_not"] = "not",
        ["amin"] = "min",
        ["amax"] = "max",
        ["product"] = "prod",
        ["arange"] = "range",
        ["asarray"] = "array",
        ["flatten"] = "ravel",
        ["mmult"] = "matmul",
        ["stdev.s"] = "stdev",
        ["stdevp"] = "stdev.p",
        ["varp"] = "var.p",
    };

    private static readonly Dictionary<string, string> Equivalents = new(StringComparer.OrdinalIgnoreCase)
    {
        ["length"] = "len(x)",
        ["numel"] = "x.size",
        ["size"] = "x.shape",
        ["count"] = "len(x)",
        ["countif"] = "sum(x > 0)",
        ["sumif"] = "sum(where(test, x, 0))",
        ["fsum"] = "sum(x)",
        ["inner"] = "a @ b",
        ["interp1"] = "interp(x, xp, fp)",
        ["factorial"] = "gamma(n + 1)",
        ["fact"] = "gamma(n + 1)",
        ["ceiling"] = "ceil(x)",
        ["int"] = "trunc(x)",
        ["fmod"] = "a - b*trunc(a/b)",
        ["rem"] = "a - b*trunc(a/b)",
        ["fix"] = "trunc(x)",
        ["float"] = "inf",
        ["flip"] = "x[::-1]",
        ["heaviside"] = "x > 0",
        ["zeros"] = "np.zeros(n)",
        ["ones"] = "np.ones(n)",
        ["reshape"] = "x.reshape(rows, columns)",
    };

    /// <summary>The usual name of a function that has several.</summary>
    public static string Usual(string name) => Synonyms.GetValueOrDefault(name, name).ToLowerInvariant();

    public static string Advise(string unknown, string[] functions)
    {
        var meant = Equivalents.GetValueOrDefault(unknown) ?? Suggestion.Nearest(unknown, [.. functions, .. Synonyms.Keys]);
        return meant is not null ? $"Did you mean '{meant}'?" : $"The functions are {string.Join(", ", functions)}.";
    }
}
