using System.Globalization;
using System.Text.RegularExpressions;

namespace OptCluster.Problems.Data;

internal enum DecimalMark
{
    /// <summary>Told from the cells themselves.</summary>
    Auto,
    Point,
    Comma,
}

/// <summary>A cell read both ways, with a decimal point and with a decimal comma. A reading that makes no number is null.</summary>
internal readonly partial record struct CellNumber(double? WithPoint, double? WithComma)
{
    private const int LongestNumber = 400;

    public bool IsNumber => WithPoint is not null || WithComma is not null;

    public bool IsAmbiguous => WithPoint is not null && WithComma is not null && WithPoint != WithComma;

    /// <summary>The mark that this cell proves, if only one reading works.</summary>
    public DecimalMark Proves => (WithPoint, WithComma) switch
    {
        (not null, null) => DecimalMark.Point,
        (null, not null) => DecimalMark.Comma,
        _ => DecimalMark.Auto,
    };

    public static CellNumber Of(string cell)
    {
        var plain = cell.Replace('−', '-');
        return cell.Length > LongestNumber ? default : new(Read(plain), Read(plain.Replace('.', '\0').Replace(',', '.').Replace('\0', ',')));
    }

    public double? With(DecimalMark mark) => mark == DecimalMark.Comma ? WithComma : WithPoint;

    private static double? Read(string cell)
    {
        var ungrouped = Grouped().IsMatch(cell) ? GroupMark().Replace(cell, "") : cell;
        return double.TryParse(ungrouped, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) ? number : null;
    }

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}([,'’\s][0-9]{3})+(\.[0-9]*)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"[,'’\s]")]
    private static partial Regex GroupMark();
}
