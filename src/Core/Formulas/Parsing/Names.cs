using System.Globalization;
using System.Text;

namespace OptCluster.Formulas.Parsing;

/// <summary>A name is a letter of any script or an underscore, followed by those, digits and accents.</summary>
internal static class Names
{
    public static bool IsValid(string text) => text.Length > 0 && LengthAtStartOf(text) == text.Length;

    public static int LengthAtStartOf(ReadOnlySpan<char> text)
    {
        var length = 0;
        foreach (var rune in text.EnumerateRunes())
        {
            var belongs = length == 0 ? CanStart(rune) : CanContinue(rune);
            if (!belongs)
            {
                break;
            }

            length += rune.Utf16SequenceLength;
        }

        return length;
    }

    public static bool CanStart(Rune rune) => Rune.IsLetter(rune) || rune.Value == '_';

    /// <summary>Subscript digits count, and so do the joiners that Persian and Indic scripts need within a word.</summary>
    public static bool CanContinue(Rune rune) =>
        CanStart(rune)
        || rune.Value is (>= '₀' and <= '₉') or '\u200C' or '\u200D'
        || Rune.GetUnicodeCategory(rune)
            is UnicodeCategory.DecimalDigitNumber or UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;
}
