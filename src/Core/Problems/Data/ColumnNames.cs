using System.Text;
using OptCluster.Formulas.Parsing;

namespace OptCluster.Problems.Data;

/// <summary>
/// How a header becomes a name for formulas: <c>Flow rate (m/s)</c> answers to <c>Flow_rate_m_s</c> and to <c>Flow_rate</c>.
/// </summary>
internal static class ColumnNames
{
    /// <summary>
    /// The header as written, its whole name, and its name without the unit. If columns share a name, the earlier form wins.
    /// </summary>
    public static string[] Of(string header)
    {
        var unit = header.IndexOfAny(['(', '（', '[', ',', '/']);
        return [header, Join(header), Join(unit > 0 ? header[..unit] : header)];
    }

    private static string Join(string words)
    {
        var spaced = string.Concat(words.EnumerateRunes().Select(rune => Names.CanContinue(rune) ? rune : new Rune(' ')));
        var name = string.Join('_', spaced.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return name.Length == 0 || Names.IsValid(name) ? name : "_" + name;
    }
}
