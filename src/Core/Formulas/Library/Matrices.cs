using OptCluster.Formulas.Terms;

namespace OptCluster.Formulas.Library;

/// <summary>The functions of linear algebra.</summary>
internal static class Matrices
{
    /// <summary>The operator <c>@</c>.</summary>
    public static Function Product { get; } =
        new(2, 2, arguments => Multiply(arguments[0], arguments[1])) { Work = WorkOfProduct };

    public static Function Dot { get; } = Product with { Build = DotOf };

    public static Function Outer { get; } = new(2, 2, OuterOf) { Work = Function.Passes(1) };

    public static Function Transpose { get; } = new(1, 1, arguments => Layout.Transpose(arguments.Any(0)));

    public static Function Diagonal { get; } = Function.OfOne(DiagonalOf) with { Work = WorkOfDiagonal };

    public static Function Trace { get; } = Function.OfOne(TraceOf) with { Work = WorkOfDiagonal };

    private static int RowsOnTheRight(Shape right) => right.Rank == 2 ? right.Rows : right.Length;

    private static double WorkOfProduct(Arguments arguments)
    {
        var (left, right) = (arguments[0].Shape, arguments[1].Shape);
        return left.Columns == RowsOnTheRight(right) ? (double)left.Rows * right.Length : 0;
    }

    private static double WorkOfDiagonal(Arguments arguments) => arguments[0].Shape.Columns;

    private static Term DotOf(Arguments arguments) => arguments[0].Shape.Rank == 0 || arguments[1].Shape.Rank == 0
        ? Arithmetic.Apply(Operation.Multiply, arguments[0], arguments[1])
        : Multiply(arguments[0], arguments[1]);

    private static Term Multiply(Term left, Term right)
    {
        RequireFit(left.Shape, right.Shape);
        if (left.Shape.Rank == 1 && right.Shape.Rank == 1)
        {
            // This joins the compiled loop that computes the factors.
            return Arithmetic.Sum(Arithmetic.Apply(Operation.Multiply, left, right));
        }

        var (rows, columns) = (left.Shape.Rows, right.Shape.Rank == 2 ? right.Shape.Columns : 1);
        var length = Arithmetic.RequireLength((double)rows * columns);
        var shape = left.Shape.Rank == right.Shape.Rank ? Shape.Matrix(rows, columns) : Shape.Array(length);
        return left.Shape.Columns == 0 ? new Constant(shape, new double[length]) : new MatrixProduct(shape, left, right).Folded();
    }

    private static void RequireFit(Shape left, Shape right)
    {
        if (left.Rank == 0 || right.Rank == 0)
        {
            throw new FormulaException("A matrix product needs an array or a matrix on each side. Multiply by a number with *.");
        }

        if (left.Columns != RowsOnTheRight(right))
        {
            var couldTurn = (left.Rank == 2 && left.Rows == RowsOnTheRight(right))
                || (right.Rank == 2 && right.Columns == left.Columns);
            throw new FormulaException(
                $"In a matrix product, the left side's rows must be as long as the right side's columns, but here {left} "
                + $"meets {right}.{(couldTurn ? " Swap the sides, or transpose a matrix with .T." : "")}");
        }
    }

    private static Term OuterOf(Arguments arguments) => Multiply(
        Layout.Reshape(arguments[0], Shape.Matrix(arguments[0].Length, 1)),
        Layout.Reshape(arguments[1], Shape.Matrix(1, arguments[1].Length)));

    /// <summary>A matrix's diagonal, or the matrix that has an array as its diagonal.</summary>
    private static Term DiagonalOf(Term term)
    {
        var (rank, rows, columns) = term.Shape;
        return rank switch
        {
            2 => Layout.Strided(term, Shape.Array(Math.Min(rows, columns)), 0, columns + 1),
            1 => Layout.Broadcast(Operation.Where, NewArrays.Identity(columns), term, new Constant(0)),
            _ => throw new FormulaException("diag needs an array or a matrix, but this is one number."),
        };
    }

    private static Term TraceOf(Term matrix) => matrix.Shape.Rank == 2
        ? Arithmetic.Sum(DiagonalOf(matrix))
        : throw new FormulaException($"trace needs a matrix, but this is {matrix.Shape}.");
}
