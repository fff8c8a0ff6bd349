namespace OptCluster.Formulas.Terms;

/// <summary>One number (rank 0), an array (rank 1) or a matrix (rank 2), whose elements are counted row by row.</summary>
internal readonly record struct Shape(int Rank, int Rows, int Columns)
{
    public static Shape Scalar => new(0, 1, 1);

    public int Length => Rows * Columns;

    public static Shape Array(int length) => new(1, 1, length);

    public static Shape Matrix(int rows, int columns) => new(2, rows, columns);

    /// <summary>The shape of an element-by-element result. A lone number goes with anything.</summary>
    public Shape CombinedWith(Shape other)
    {
        if (this == other || (other.Length == 1 && other.Rank <= Rank))
        {
            return this;
        }

        if (Length == 1 && Rank <= other.Rank)
        {
            return other;
        }

        throw Mismatch(other);
    }

    /// <summary>The same by NumPy's broadcasting, where an array is a row, and a lone row or column is repeated.</summary>
    public Shape BroadcastWith(Shape other)
    {
        static int? Common(int a, int b) => a == b || b == 1 ? a : a == 1 ? b : null;

        return Common(Rows, other.Rows) is { } rows && Common(Columns, other.Columns) is { } columns
            ? new Shape(Math.Max(Rank, other.Rank), rows, columns)
            : throw Mismatch(other);
    }

    public override string ToString() => Rank switch
    {
        0 => "one number",
        1 => $"an array of {Length}",
        _ => $"a matrix of {Rows} by {Columns}",
    };

    private FormulaException Mismatch(Shape other)
    {
        var advice = (Rank + other.Rank) switch
        {
            3 => " An array v goes with each row, and v[:, None] with each column. The matrix product is written @.",
            4 => " The matrix product is written @.",
            _ => "",
        };
        return new FormulaException(
            $"Arrays combine element by element, so they must be equally long, but here {this} meets {other}.{advice}");
    }
}
