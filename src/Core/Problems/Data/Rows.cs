using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace OptCluster.Problems.Data;

/// <summary>A row of a table, numbered as a spreadsheet shows it. Its cells are trimmed.</summary>
internal sealed record Row(int Number, string[] Cells, bool HasOpenQuote)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>Splits delimited text into rows.</summary>
internal static class Rows
{
    /// <summary>The rows that are not empty.</summary>
    public static IEnumerable<Row> Of(string text, char delimiter)
    {
        var hasOpenQuote = false;
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter.ToString(),
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,

            // A stray quote is harmless within a line, as in 3" pipe. One that spans lines would take in the rows below.
            BadDataFound = bad => hasOpenQuote |= bad.Field.AsSpan().TrimEnd().ContainsAny('\r', '\n'),
        };
        using var parser = new CsvParser(new StringReader(text), settings);
        while (parser.Read())
        {
            hasOpenQuote = false;
            var cells = Array.ConvertAll(parser.Record ?? [], cell => cell.Trim());
            if (Array.Exists(cells, cell => cell.Length > 0))
            {
                yield return new Row(parser.Row, cells, hasOpenQuote);
            }
        }
    }
}
