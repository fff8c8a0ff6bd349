namespace OptCluster.Problems.Data;

/// <summary>What parts a table's cells, and which row names its columns.</summary>
internal sealed record TableLayout(char Delimiter, int HeaderRow)
{
    private const int SampledCharacters = 1 << 18;
    private const int SampledRows = 100;

    /// <summary>The comma comes last, since it may be a decimal mark.</summary>
    private static readonly char[] Delimiters = ['\t', ';', ','];

    /// <summary>
    /// Settles what the user has not, by trying each delimiter on each of the first rows. The header is the row that has most of the names
    /// in the formulas, and then most texts with a number beneath. So titles, notes and lists of settings above it do no harm.
    /// </summary>
    public static TableLayout? Detect(string text, char? delimiter, int? headerRow, IReadOnlySet<string> mentioned)
    {
        var sample = text[..Math.Min(text.Length, SampledCharacters)];
        var candidates =
            from mark in delimiter is { } given ? [given] : Delimiters
            let rows = Rows.Of(sample, mark).SkipWhile(row => row.Number < headerRow).Take(SampledRows).ToArray()
            from pair in rows.Zip(rows.Skip(1))
            where headerRow is null || pair.First.Number == headerRow
            select (Layout: new TableLayout(mark, pair.First.Number), Merit: MeritOf(pair.First, pair.Second, mentioned));
        return candidates.Where(each => headerRow is not null || each.Merit != (0, 0)).OrderByDescending(each => each.Merit).FirstOrDefault().Layout;
    }

    private static (int Named, int OverNumbers) MeritOf(Row header, Row below, IReadOnlySet<string> mentioned)
    {
        int[] texts = [.. Enumerable.Range(0, header.Cells.Length).Where(column => header[column].Length > 0 && !CellNumber.Of(header[column]).IsNumber)];
        return (texts.Count(column => ColumnNames.Of(header[column]).Any(mentioned.Contains)), texts.Count(column => CellNumber.Of(below[column]).IsNumber));
    }
}
