namespace OptCluster.Formulas.Terms;

/// <summary>
/// A matrix copied from evenly spaced rows and columns of its source: a block, a transpose or, with a step of zero,
/// one row or column repeated.
/// </summary>
internal sealed class Grid(Shape shape, Term source, Spacing spacing) : Term(shape, source)
{
    public Term Source => Inputs[0];

    public Spacing Spacing { get; } = spacing;

    /// <summary>The element of the source that an element copies.</summary>
    public int PlaceOf(int element) => Spacing.PlaceOf(element / Shape.Columns, element % Shape.Columns);
}

/// <summary>Where the cells of a grid lie among the elements of its source.</summary>
internal readonly record struct Spacing(int Start, int RowStep, int ColumnStep)
{
    public int PlaceOf(int row, int column) => Start + (row * RowStep) + (column * ColumnStep);
}

/// <summary>A matrix product. An array counts as one row on the left, and as one column on the right.</summary>
internal sealed class MatrixProduct(Shape shape, Term left, Term right) : Term(shape, left, right)
{
    public Term Left => Inputs[0];

    public Term Right => Inputs[1];

    /// <summary>How many products each element adds up.</summary>
    public int Inner => Left.Shape.Columns;

    public int Columns => Right.Shape.Rank == 2 ? Right.Shape.Columns : 1;
}

/// <summary>A term that works on each row of its input alone. An array is one row.</summary>
internal abstract class RowTerm(Shape shape, Term rows) : Term(shape, rows)
{
    public int Width => Inputs[0].Shape.Columns;

    protected static Shape OneForEach(Term rows) => rows.Shape.Rank == 2 ? Shape.Array(rows.Shape.Rows) : Shape.Scalar;
}

/// <summary>An operation folded over each row, from its first element to its last.</summary>
internal sealed class RowReduction(Operation operation, double seed, Term rows) : RowTerm(OneForEach(rows), rows)
{
    public Operation Operation { get; } = operation;

    public double Seed { get; } = seed;
}

internal sealed class RunningSum(Term rows) : RowTerm(rows.Shape, rows);

/// <summary>Each row in rising order, with any NaN last.</summary>
internal sealed class Sorted(Term rows) : RowTerm(rows.Shape, rows);

/// <summary>The index of each row's first least element or, as in NumPy, of its first NaN.</summary>
internal sealed class IndexOfLeast(Term rows) : RowTerm(OneForEach(rows), rows);

/// <summary>The broken line through some knots, read at each element of x. It is level beyond its ends.</summary>
internal sealed class Interpolation(Term x, Term knots, Term heights) : Term(x.Shape, x, knots, heights)
{
    public Term X => Inputs[0];

    public Term Knots => Inputs[1];

    public Term Heights => Inputs[2];
}
