using OptCluster.Formulas.Terms;

namespace OptCluster.Formulas.Library;

/// <summary>Excel's functions, where they are not NumPy's under another name.</summary>
internal static class Spreadsheet
{
    /// <summary>Without a last argument, a failed test gives false.</summary>
    public static Function If { get; } = Function.Elementwise(2, 3, arguments => Arithmetic.Apply(
        Operation.Where, arguments[0], arguments[1], arguments.All.ElementAtOrDefault(2) ?? new Constant(0)));

    public static Function SumProduct { get; } = new(1, Function.AnyNumber, SumProductOf) { Work = Function.Passes(1) };

    public static Function SumOfSquares { get; } = OfRange(rows => rows.Apply(Operation.Square).Sum());

    /// <summary>A function of one array, or of several numbers.</summary>
    public static Function OfRange(Func<Rows, Term> reduce) =>
        new(1, Function.AnyNumber, arguments => reduce(new Rows(RangeOf(arguments), Axis: null))) { Work = Function.Passes(4) };

    /// <summary>Lets a function of one array take several numbers in its place.</summary>
    public static Function WithList(Function function) => function with
    {
        MostArguments = Function.AnyNumber,
        Parameters = [],
        Build = arguments => function.Build(new Arguments(function, [RangeOf(arguments)])),
    };

    private static Term RangeOf(Arguments arguments)
    {
        var items = arguments.All;
        if (items.Length == 1)
        {
            return arguments[0];
        }

        // In a sheet, these could be whole columns, or the cells of one row in a formula that is filled down.
        return Array.TrueForAll(items, item => Arithmetic.Numeric(item).Shape.Rank == 0)
            ? Arithmetic.Stack(items)
            : throw new FormulaException(
                "This takes one array, or several single numbers. "
                + "For one total write SUM(a) + SUM(b), and for a value in each row write a + b.");
    }

    private static Term SumProductOf(Arguments arguments)
    {
        var factors = arguments.All;
        if (Array.Find(factors, factor => factor.Shape != factors[0].Shape) is { } misfit)
        {
            throw new FormulaException($"SUMPRODUCT needs arrays of one size, but here {factors[0].Shape} meets {misfit.Shape}.");
        }

        return Arithmetic.Sum(factors.Aggregate((product, next) => Arithmetic.Apply(Operation.Multiply, product, next)));
    }
}
