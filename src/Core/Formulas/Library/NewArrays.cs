using OptCluster.Formulas.Terms;
using OptCluster.Input;

namespace OptCluster.Formulas.Library;

/// <summary>The functions that make an array or a matrix of a given size.</summary>
internal static class NewArrays
{
    public static Function Range { get; } = new(1, 3, RangeOf);

    public static Function EvenlySpaced { get; } = new(3, 3, EvenlySpacedOf)
    {
        Parameters = ["start", "stop", "num"],
        Work = arguments => 3.0 * Size(arguments[2]),
    };

    public static Function Eye { get; } = Function.OfOne(size => Identity(Size(size)));

    public static Function Reshape { get; } = new(2, 3, ReshapeOf);

    public static Function Filled(double value) => Function.OfOne(sizes =>
    {
        var shape = ShapeOf([.. SizesIn(sizes).Select(Size)]);
        return new Constant(shape, [.. Enumerable.Repeat(value, shape.Length)]);
    });

    public static Constant Identity(int size)
    {
        var values = new double[Arithmetic.RequireLength((double)size * size)];
        for (var i = 0; i < size; i++)
        {
            values[i * (size + 1)] = 1;
        }

        return new Constant(Shape.Matrix(size, size), values);
    }

    private static int Size(Term size) => Arguments.Whole(size, "a size", 0, Limits.ArrayLength);

    private static Term[] SizesIn(Term sizes) => sizes is Constant { Shape: { Rank: 1, Length: 1 or 2 } } list
        ? [.. list.Values.Select(size => new Constant(size))]
        : [sizes];

    private static Shape ShapeOf(int[] sizes)
    {
        if (sizes is not [var rows, var columns])
        {
            return sizes is [var length] ? Shape.Array(length) : throw new FormulaException("A shape has one size or two.");
        }

        Arithmetic.RequireLength((double)rows * columns);
        return Shape.Matrix(rows, columns);
    }

    /// <summary>A size of -1 stands for whatever is left.</summary>
    private static Term ReshapeOf(Arguments arguments)
    {
        var source = arguments.Any(0);
        var given = arguments.All.Skip(1).SelectMany(SizesIn);
        int[] sizes = [.. given.Select(size => Arguments.Whole(size, "a size", -1, Limits.ArrayLength))];
        var left = source.Length / Math.Max(1, sizes.Max());
        var shape = ShapeOf([.. sizes.Select(size => size < 0 ? left : size)]);
        return shape.Length == source.Length
            ? Layout.Reshape(source, shape)
            : throw new FormulaException($"The {source.Length} elements here cannot make {shape}.");
    }

    private static Term EvenlySpacedOf(Arguments arguments)
    {
        var (start, stop, count) = (arguments[0], arguments[1], Size(arguments[2]));
        if (start.Shape.Rank > 0 || stop.Shape.Rank > 0)
        {
            throw new FormulaException("linspace runs from one number to another, and not between arrays.");
        }

        var indices = new Constant([.. Enumerable.Range(0, count).Select(i => (double)i)]);
        var gaps = new Constant(Math.Max(1, count - 1));
        var step = Arithmetic.Apply(Operation.Divide, Arithmetic.Apply(Operation.Subtract, stop, start), gaps);
        var points = Arithmetic.Apply(Operation.Add, Arithmetic.Apply(Operation.Multiply, indices, step), start);
        return Arithmetic.Apply(Operation.Where, Arithmetic.Apply(Operation.Equal, indices, gaps), stop, points);
    }

    private static Constant RangeOf(Arguments arguments)
    {
        var given = Array.ConvertAll(arguments.All, RangeArgument);
        var (start, stop) = given.Length == 1 ? (0, given[0]) : (given[0], given[1]);
        var step = given.Length == 3 ? given[2] : 1;
        if (step == 0)
        {
            throw new FormulaException("A range's step cannot be zero.");
        }

        var count = Arithmetic.RequireLength(Math.Max(0, Math.Ceiling((stop - start) / step)));
        var isReal = Array.Exists(arguments.All, argument => argument.IsReal);
        return new Constant([.. Enumerable.Range(0, count).Select(i => start + (i * step))]) { IsReal = isReal };
    }

    private static double RangeArgument(Term argument)
    {
        if (argument is Constant { Shape.Rank: 0, Values: [var value] } && double.IsFinite(value))
        {
            return value;
        }

        throw new FormulaException("range needs fixed, finite numbers, because an array's length cannot depend on a variable.");
    }
}
