using System.Globalization;
using System.Text.RegularExpressions;

namespace OptCluster.Problems.Data;

internal enum DecimalMark
{
    /// <summary>Inferred from the cells themselves.</summary>
    Auto,
    Point,
    Comma,
}

/// <summary>
/// A cell read both ways, with a decimal point and with a decimal comma. A reading that makes no number is null.
/// </summary>
internal readonly partial record struct CellNumber(double? WithPoint, double? WithComma)
{
    private const int LongestNumber = 400;

    private static readonly NumberFormatInfo CommaFormat =
        NumberFormatInfo.ReadOnly(new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." });

    public bool IsNumber => WithPoint is not null || WithComma is not null;

    public bool IsAmbiguous => WithPoint is not null && WithComma is not null && WithPoint != WithComma;

    /// <summary>The mark that this cell proves, if only one reading works.</summary>
    public DecimalMark Proves => (WithPoint, WithComma) switch
    {
        (not null, null) => DecimalMark.Point,
        (null, not null) => DecimalMark.Comma,
        _ => DecimalMark.Auto,
    };

    public static CellNumber Of(ReadOnlySpan<char> cell) => new(Read(cell, DecimalMark.Point), Read(cell, DecimalMark.Comma));

    /// <summary>One of the two readings.</summary>
    public static double? Read(ReadOnlySpan<char> cell, DecimalMark mark)
    {
        if (cell.Length > LongestNumber)
        {
            return null;
        }

        var format = mark == DecimalMark.Comma ? CommaFormat : NumberFormatInfo.InvariantInfo;
        return Parse(cell, format) ?? ReadDecorated(cell, mark);
    }

    /// <summary>A number with a typographic minus, or with its thousands grouped.</summary>
    private static double? ReadDecorated(ReadOnlySpan<char> cell, DecimalMark mark)
    {
        var plain = cell.ToString().Replace('−', '-');
        if (mark == DecimalMark.Comma)
        {
            // Swaps points and commas.
            plain = plain.Replace('.', '\0').Replace(',', '.').Replace('\0', ',');
        }

        if (Grouped().IsMatch(plain))
        {
            plain = GroupMark().Replace(plain, "");
        }

        return Parse(plain, NumberFormatInfo.InvariantInfo);
    }

    private static double? Parse(ReadOnlySpan<char> text, NumberFormatInfo format) =>
        double.TryParse(text, NumberStyles.Float, format, out var number) && double.IsFinite(number) ? number : null;

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}([,'’\s][0-9]{3})+(\.[0-9]*)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"[,'’\s]")]
    private static partial Regex GroupMark();
}
