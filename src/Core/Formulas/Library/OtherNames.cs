using OptCluster.Input;

namespace OptCluster.Formulas.Library;

/// <summary>What other languages call our functions.</summary>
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

    /// <summary>The usual name of a function that has several.</summary>
    public static string Usual(string name) => Synonyms.GetValueOrDefault(name, name).ToLowerInvariant();

    public static string Advise(string unknown, string[] functions)
    {
        if (MissingFunctions.Advise(unknown) is { } advice)
        {
            return advice;
        }

        // A name that is more than one slip away, as nansum is from sum, is more likely another function.
        var meant = Suggestion.Nearest(unknown, [.. functions, .. Synonyms.Keys]);
        return meant is not null && Suggestion.EditDistance(unknown, meant) <= 1
            ? $"Did you mean '{meant}'?"
            : $"The functions are {string.Join(", ", functions)}.";
    }
}
