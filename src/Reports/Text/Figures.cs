using System.Globalization;
using System.Text.Json;
using static System.FormattableString;

namespace OptCluster.Reports.Text;

/// <summary>Numbers and times as people read them. The files keep every digit.</summary>
internal static class Figures
{
    public const int ShortDigits = 6;

    private const int FullDigits = 10;
    private const int MostElements = 60;

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>A count with its noun, whose plural adds an s.</summary>
    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Number(double value, int digits = FullDigits)
    {
        var isWhole = double.IsInteger(value) && Math.Abs(value) <= 1e15;

        // Adding zero turns −0 into 0.
        return (value + 0.0).ToString(isWhole ? "0" : $"g{digits}", CultureInfo.InvariantCulture);
    }

    /// <summary>A variable's or an output's value. A long array is cut short.</summary>
    public static string Value(JsonElement value, int digits = FullDigits, int mostElements = MostElements) =>
        value.ValueKind switch
        {
            JsonValueKind.Number => Number(value.GetDouble(), digits),
            JsonValueKind.Array => ArrayText(value, digits, mostElements),
            JsonValueKind.String => value.ToString(),
            _ => value.GetRawText(),
        };

    public static string Time(double seconds) => seconds switch
    {
        < 10 => Invariant($"{seconds:0.0#} s"),
        < 60 => Invariant($"{(long)seconds} s"),
        < 3_600 => Invariant($"{(long)seconds / 60} min {(long)seconds % 60} s"),
        < 86_400 => Invariant($"{(long)seconds / 3_600} h {(long)seconds / 60 % 60} min"),
        _ => Invariant($"{(long)seconds / 86_400:N0} d {(long)seconds / 3_600 % 24} h"),
    };

    public static string Percent(double fraction) => Invariant($"{Math.Floor(fraction * 100):0}%");

    private static string ArrayText(JsonElement array, int digits, int mostElements)
    {
        var shown = array.EnumerateArray().Take(mostElements).Select(element => Value(element, digits, mostElements));
        var hidden = array.GetArrayLength() - mostElements;
        var more = hidden > 0 ? $", … {Count(hidden)} more" : "";
        return $"[{string.Join(", ", shown)}{more}]";
    }
}
