namespace OptCluster.Problems.Data;

/// <summary>What separates a table's cells, and which row names its columns.</summary>
internal sealed record TableLayout(char Delimiter, int HeaderRow)
{
    private const int SampledCharacters = 1 << 18;
    private const int SampledRows = 100;

    /// <summary>The comma comes last, since it may be a decimal mark.</summary>
    private static readonly char[] Delimiters = ['\t', ';', ','];

    /// <summary>
    /// Finds the settings that the user left out, by trying each delimiter on each of the first rows. The header is the row
    /// with most of the names that the formulas mention, and then with most texts that have a number beneath them.
    /// So titles, notes and lists of settings above it do no harm.
    /// </summary>
    public static TableLayout? Detect(string text, char? delimiter, int? headerRow, IReadOnlySet<string> mentioned)
    {
        var sample = text[..Math.Min(text.Length, SampledCharacters)];
        List<(TableLayout Layout, (int Named, int OverNumbers) Merit)> candidates = [];
        foreach (var mark in delimiter is { } given ? [given] : Delimiters)
        {
            var rows = Rows.Of(sample, mark).SkipWhile(row => row.Number < headerRow).Take(SampledRows).ToArray();
            foreach (var (header, below) in rows.Zip(rows.Skip(1)))
            {
                if (headerRow is null || header.Number == headerRow)
                {
                    candidates.Add((new TableLayout(mark, header.Number), MeritOf(header, below, mentioned)));
                }
            }
        }

        return candidates
            .Where(each => headerRow is not null || each.Merit != (0, 0))
            .OrderByDescending(each => each.Merit)
            .Select(each => each.Layout)
            .FirstOrDefault();
    }

    private static (int Named, int OverNumbers) MeritOf(Row header, Row below, IReadOnlySet<string> mentioned)
    {
        var textColumns = Enumerable.Range(0, header.Cells.Length)
            .Where(column => header[column].Length > 0 && !CellNumber.Of(header[column]).IsNumber)
            .ToArray();
        var named = textColumns.Count(column => ColumnNames.Of(header[column]).Any(mentioned.Contains));
        var overNumbers = textColumns.Count(column => CellNumber.Of(below[column]).IsNumber);
        return (named, overNumbers);
    }
}
