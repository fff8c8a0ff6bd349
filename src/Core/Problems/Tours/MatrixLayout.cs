namespace OptCluster.Problems.Tours;

/// <summary>
/// Which cells of each row an EDGE_WEIGHT_SECTION lists. In a symmetric matrix, one triangle by columns is the other by rows.
/// </summary>
internal sealed record MatrixLayout(string Name, bool HasLower, bool HasDiagonal, bool HasUpper)
{
    public static IReadOnlyList<MatrixLayout> All { get; } =
    [
        new("FULL_MATRIX", HasLower: true, HasDiagonal: true, HasUpper: true),
        new("UPPER_ROW", HasLower: false, HasDiagonal: false, HasUpper: true),
        new("LOWER_ROW", HasLower: true, HasDiagonal: false, HasUpper: false),
        new("UPPER_DIAG_ROW", HasLower: false, HasDiagonal: true, HasUpper: true),
        new("LOWER_DIAG_ROW", HasLower: true, HasDiagonal: true, HasUpper: false),
        new("UPPER_COL", HasLower: true, HasDiagonal: false, HasUpper: false),
        new("LOWER_COL", HasLower: false, HasDiagonal: false, HasUpper: true),
        new("UPPER_DIAG_COL", HasLower: true, HasDiagonal: true, HasUpper: false),
        new("LOWER_DIAG_COL", HasLower: false, HasDiagonal: true, HasUpper: true),
    ];

    public int CellCount(int nodes) => (nodes * (nodes - 1) / (HasLower && HasUpper ? 1 : 2)) + (HasDiagonal ? nodes : 0);

    public IEnumerable<(int Row, int Column)> Cells(int nodes)
    {
        var gap = HasDiagonal ? 0 : 1;
        for (var row = 0; row < nodes; row++)
        {
            var start = HasLower ? 0 : row + gap;
            var end = HasUpper ? nodes : row + 1 - gap;
            for (var column = start; column < end; column++)
            {
                yield return (row, column);
            }
        }
    }
}
