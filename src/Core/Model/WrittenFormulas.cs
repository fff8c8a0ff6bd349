using System.Text.RegularExpressions;
using OptCluster.Input.Documents;

namespace OptCluster.Model;

/// <summary>Looks into formulas that cannot be parsed yet, because the variables that they use are still being read.</summary>
internal static partial class WrittenFormulas
{
    /// <summary>The names in a formula, apart from those of functions and their arguments.</summary>
    public static IEnumerable<string> NamesIn(Node formulas) => formulas switch
    {
        ScalarNode scalar => Token().Matches(scalar.Text)
            .Select(token => token.Groups["name"])
            .Where(found => found.Success)
            .Select(found => found.Value),
        ListNode list => list.Items.SelectMany(NamesIn),
        _ => [],
    };

    [GeneratedRegex("""
        ["“”][^"“”]*["“”] | ['‘’][^'‘’]*['‘’] | `(?<name>[^`]*)`
        | [0-9][\w.]* | (?>[\w₀-₉]+) (?:\s*\( | \s*=(?!=) | \.(?=\w)) | (?<name>[\w₀-₉]+)
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Token();
}
