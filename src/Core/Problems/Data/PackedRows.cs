namespace OptCluster.Problems.Data;

/// <summary>
/// Rows whose cells lie end to end in one buffer, so that the garbage collector sees four arrays, not millions of strings.
/// </summary>
internal sealed class PackedRows(int mostRows, int mostCells, int mostCharacters)
{
    private readonly char[] characters = GC.AllocateUninitializedArray<char>(mostCharacters);

    // Both lists have one extra entry, which marks where the last cell or row ends.
    private readonly List<int> cellStarts = new(mostCells + 1) { 0 };
    private readonly List<int> firstCells = new(mostRows + 1) { 0 };
    private readonly List<int> numbers = new(mostRows);

    public int Count => numbers.Count;

    /// <summary>A cell's text, which is empty past the end of its row.</summary>
    public ReadOnlySpan<char> this[int row, int column]
    {
        get
        {
            var cell = firstCells[row] + column;
            return cell < firstCells[row + 1] ? characters.AsSpan(cellStarts[cell]..cellStarts[cell + 1]) : [];
        }
    }

    /// <summary>The row's number as a spreadsheet shows it.</summary>
    public int NumberOf(int row) => numbers[row];

    public int WidthOf(int row) => firstCells[row + 1] - firstCells[row];

    public void Add(Row row)
    {
        foreach (var cell in row.Cells)
        {
            cell.CopyTo(characters.AsSpan(cellStarts[^1]));
            cellStarts.Add(cellStarts[^1] + cell.Length);
        }

        firstCells.Add(cellStarts.Count - 1);
        numbers.Add(row.Number);
    }
}
