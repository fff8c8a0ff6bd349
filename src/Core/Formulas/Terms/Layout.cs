namespace OptCluster.Formulas.Terms;

/// <summary>Builds terms that hold the elements of another in a new arrangement.</summary>
internal static class Layout
{
    /// <summary>Evenly spaced elements.</summary>
    public static Term Strided(Term source, Shape shape, int start, int step) =>
        Strided(source, shape, start, step, IsBooleanVariable(source));

    /// <summary>Evenly spaced rows and columns.</summary>
    public static Term Block(Term source, Shape shape, Spacing spacing)
    {
        if (source is Text text)
        {
            return text.Picking(Block(text.Pick, shape, spacing));
        }

        if (shape.Rows <= 1 || shape.Columns == 0 || spacing.RowStep == (long)shape.Columns * spacing.ColumnStep)
        {
            return Strided(source, shape, spacing.Start, spacing.ColumnStep, source.IsTest);
        }

        var grid = new Grid(shape, source, spacing) { IsTest = source.IsTest };
        return source is Constant constant ? Picked(constant, shape, grid.PlaceOf, source.IsTest) : grid;
    }

    /// <summary>The same elements, row by row, in a shape of the same length.</summary>
    public static Term Reshape(Term source, Shape shape) =>
        source.Shape == shape ? source : Block(source, shape, new Spacing(0, shape.Columns, 1));

    public static Term Flatten(Term source) => Reshape(source, Shape.Array(source.Length));

    /// <summary>As in NumPy, an array is its own transpose.</summary>
    public static Term Transpose(Term source) => source.Shape is (2, var rows, var columns)
        ? Block(source, Shape.Matrix(columns, rows), new Spacing(0, 1, columns))
        : source;

    /// <summary>
    /// Repeats a lone row or column to fill a shape. A lone number is left alone, since every operation repeats it itself.
    /// </summary>
    public static Term Stretch(Term source, Shape shape)
    {
        if (source.Shape == shape || source.Length == 1)
        {
            return source;
        }

        var (_, rows, columns) = source.Shape;
        return Block(source, shape, new Spacing(0, rows == 1 ? 0 : columns, columns == 1 ? 0 : 1));
    }

    /// <summary>The shape that NumPy's broadcasting gives to terms that are combined element by element.</summary>
    public static Shape CommonShape(params ReadOnlySpan<Term> terms)
    {
        var shape = Shape.Scalar;
        foreach (var term in terms)
        {
            shape = shape.BroadcastWith(term.Shape);
            Arithmetic.RequireLength((double)shape.Rows * shape.Columns);
        }

        return shape;
    }

    /// <summary>An operation on arguments that may need to be stretched.</summary>
    public static Term Broadcast(Operation operation, params Term[] arguments)
    {
        var shape = CommonShape(arguments);
        return Arithmetic.Apply(operation, Array.ConvertAll(arguments, argument => Stretch(argument, shape)));
    }

    private static bool IsBooleanVariable(Term term) => term is InputTerm { IsTest: true } or Slice { IsTest: true };

    private static Term Strided(Term source, Shape shape, int start, int step, bool isTest)
    {
        if (shape.Length == 0)
        {
            return new Constant(shape, []);
        }

        if (source is Constant constant)
        {
            return Picked(constant, shape, element => start + (element * step), isTest);
        }

        var stride = shape.Length == 1 ? 0 : step;
        return source is Slice slice
            ? new Slice(shape, slice.Source, slice.Start + (start * slice.Step), stride * slice.Step) { IsTest = isTest }
            : new Slice(shape, source, start, stride) { IsTest = isTest };
    }

    private static Constant Picked(Constant source, Shape shape, Func<int, int> placeOf, bool isTest)
    {
        var values = new double[shape.Length];
        for (var element = 0; element < values.Length; element++)
        {
            values[element] = source.Values[placeOf(element)];
        }

        return new Constant(shape, values) { IsTest = isTest, IsReal = !source.IsWhole };
    }
}
