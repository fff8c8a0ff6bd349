using OptCluster.Formulas.Terms;

namespace OptCluster.Formulas.Library;

/// <summary>
/// A function's first argument, laid out so that its <c>axis</c> runs along the rows. Without an axis, the whole is one row.
/// </summary>
internal sealed record Rows(Term Values, int? Axis)
{
    public int Width => IsOneRow ? Values.Length : Values.Shape.Columns;

    /// <summary>The values as a <see cref="RowTerm"/> reads them.</summary>
    public Term Input => IsOneRow ? Layout.Flatten(Values) : Values;

    private bool IsOneRow => Axis is null || Values.Shape.Rank < 2;

    private bool IsTransposed => Axis == 0 && Values.Shape.Rank == 2;

    public static Rows Of(Arguments arguments, bool isLastByDefault = false)
    {
        var array = arguments[0];
        var axis = arguments.Find("axis") is { } given ? AxisOf(array.Shape, given, arguments.Advice)
            : isLastByDefault && !arguments.IsNone("axis") ? array.Shape.Rank - 1
            : (int?)null;
        return new Rows(axis == 0 ? Layout.Transpose(array) : array, axis);
    }

    /// <summary>One number for each row.</summary>
    public Term Reduce(Operation operation, double seed) =>
        IsOneRow ? Arithmetic.Reduce(operation, seed, Values) : new RowReduction(operation, seed, Values).Folded();

    public Term Sum() => Reduce(Operation.Add, 0);

    public Term Mean() => Arithmetic.Apply(Operation.Divide, NonEmpty().Sum(), new Constant(Width));

    /// <summary>The rows after an operation on each element.</summary>
    public Rows Apply(Operation operation) => this with { Values = Arithmetic.Apply(operation, Values) };

    /// <summary>The rows, each less its own number.</summary>
    public Rows Minus(Term oneForEach)
    {
        var column = IsOneRow ? oneForEach : Layout.Reshape(oneForEach, Shape.Matrix(oneForEach.Length, 1));
        return this with { Values = Layout.Broadcast(Operation.Subtract, Values, column) };
    }

    /// <summary>Turns a result that has a row for each row back to the way that the argument lay.</summary>
    public Term Restore(Term result) => IsTransposed ? Layout.Transpose(result) : result;

    /// <summary>A result with one number for each row, shaped so that it combines with the argument.</summary>
    public Term KeepAxis(Term oneForEach) => Layout.Reshape(oneForEach, Values.Shape.Rank switch
    {
        2 => IsTransposed ? Shape.Matrix(1, oneForEach.Length) : Shape.Matrix(oneForEach.Length, 1),
        1 => Shape.Array(1),
        _ => Shape.Scalar,
    });

    public Rows NonEmpty() =>
        Width > 0 ? this : throw new FormulaException("This needs at least one element, but its array is empty.");

    private static int AxisOf(Shape shape, Term given, string advice)
    {
        if (given is Constant { Shape.Rank: 0, Values: [var axis] } && double.IsInteger(axis) && axis >= -shape.Rank
            && axis < shape.Rank)
        {
            return (int)(axis < 0 ? axis + shape.Rank : axis);
        }

        var allowed = shape.Rank switch
        {
            0 => "it has no axis",
            1 => "its axis can only be 0 or -1",
            _ => "its axis is 0 (down each column) or 1 (along each row), or else -2 or -1",
        };
        throw new FormulaException($"This works on {shape}, so {allowed}.{advice}");
    }
}
