using System.Buffers;
using System.Globalization;
using System.Text.Json;

namespace OptCluster.Client.Output;

/// <summary>Cells and rows of CSV. Numbers round-trip, and a spreadsheet never takes a text for a formula.</summary>
internal static class Csv
{
    // Some spreadsheets split at a semicolon or a tab, so a cell with either is quoted too.
    private static readonly SearchValues<char> NeedsQuotes = SearchValues.Create(",\"\n\r;\t");

    public static void WriteRow(this TextWriter writer, IEnumerable<string> cells) => writer.WriteLine(string.Join(',', cells));

    public static string Cell(long count) => count.ToString(CultureInfo.InvariantCulture);

    /// <summary>Empty for a number that is absent or not finite.</summary>
    public static string Cell(double? number) =>
        number is { } value && double.IsFinite(value) ? value.ToString("R", CultureInfo.InvariantCulture) : "";

    public static string Cell(string text)
    {
        var looksLikeFormula = text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..];
        if (looksLikeFormula)
        {
            text = $"'{text}";
        }

        return text.AsSpan().ContainsAny(NeedsQuotes) ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }

    /// <summary>Empty for null.</summary>
    public static string Cell(JsonElement value) =>
        value.ValueKind is JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False
            ? value.GetRawText()
            : Cell(value.ToString());
}
