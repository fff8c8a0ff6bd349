using OptCluster.Formulas.Terms;
using OptCluster.Input;

namespace OptCluster.Formulas.Library;

/// <summary>The functions that give one number for an array, or for each row or column of a matrix.</summary>
internal static class Statistics
{
    private const string ElementwiseAdvice = " To compare element by element, write minimum(a, b) or maximum(a, b).";

    public static Function Sum { get; } = OneFold(rows => rows.Sum());

    public static Function Product { get; } = OneFold(rows => rows.Reduce(Operation.Multiply, 1));

    public static Function Mean { get; } = OneFold(rows => rows.Mean());

    public static Function Least { get; } = OneFold(LeastOf) with { Advice = ElementwiseAdvice };

    public static Function Greatest { get; } = OneFold(GreatestOf) with { Advice = ElementwiseAdvice };

    public static Function Any { get; } = Reducing((rows, _) => AsTest(rows.Reduce(Operation.Or, 0)));

    public static Function All { get; } = Reducing((rows, _) => AsTest(rows.Reduce(Operation.And, 1)));

    public static Function ArgMin { get; } = Reducing((rows, _) => IndexOfLeast(rows));

    public static Function ArgMax { get; } = Reducing((rows, _) => IndexOfLeast(rows.Apply(Operation.Negate)));

    public static Function Median { get; } = Reducing((rows, _) => MedianOf(rows)) with { Work = Sequences.WorkOfSorting };

    public static Function Variance { get; } = Reducing((rows, arguments) => VarianceOf(rows, DegreesLost(arguments)), "ddof");

    public static Function Deviation { get; } = Reducing((rows, arguments) => DeviationOf(rows, DegreesLost(arguments)), "ddof");

    public static Function Average { get; } = Reducing(AverageOf, "weights");

    public static Function Norm { get; } = Reducing(NormOf) with
    {
        MostArguments = 2,
        Parameters = ["x", "ord", "axis", "keepdims"],
    };

    public static Term VarianceOf(Rows rows, int degreesLost)
    {
        var squares = rows.Minus(rows.Mean()).Apply(Operation.Square).Sum();
        return rows.Width > degreesLost
            ? Arithmetic.Apply(Operation.Divide, squares, new Constant(rows.Width - degreesLost))
            : throw new FormulaException($"This needs at least {degreesLost + 1} elements, but has {rows.Width}.");
    }

    public static Term DeviationOf(Rows rows, int degreesLost) =>
        Arithmetic.Apply(Operation.SquareRoot, VarianceOf(rows, degreesLost));

    public static Term MedianOf(Rows rows)
    {
        var sorted = new Sorted(rows.NonEmpty().Input).Folded();
        var shape = sorted.Shape.Rank == 2 ? Shape.Array(sorted.Shape.Rows) : Shape.Scalar;
        Term Column(int index) => Layout.Strided(sorted, shape, index, rows.Width);

        var middle = Column(rows.Width / 2);
        if (rows.Width % 2 == 0)
        {
            var sum = Arithmetic.Apply(Operation.Add, Column((rows.Width / 2) - 1), middle);
            middle = Arithmetic.Apply(Operation.Divide, sum, new Constant(2));
        }

        // A NaN is sorted last, and must not go unnoticed there.
        var last = Column(rows.Width - 1);
        return Arithmetic.Apply(Operation.Where, Arithmetic.Apply(Operation.Equal, last, last), middle, last);
    }

    private static Function Reducing(Func<Rows, Arguments, Term> reduce, params string[] options)
    {
        return new Function(1, 1, Build) { Parameters = ["a", "axis", .. options, "keepdims"], Work = Function.Passes(4) };

        Term Build(Arguments arguments)
        {
            var rows = Rows.Of(arguments);
            var result = reduce(rows, arguments);
            return arguments.FindWhole("keepdims", 0, 1) == 1 ? rows.KeepAxis(result) : result;
        }
    }

    /// <summary>Without an axis, such a function is one <see cref="Reduction"/>, which counts for its own work.</summary>
    private static Function OneFold(Func<Rows, Term> reduce) => Reducing((rows, _) => reduce(rows)) with
    {
        Work = arguments => arguments.All.Length == 1 ? 0 : 2 * arguments.Elements,
    };

    private static Term LeastOf(Rows rows) => rows.NonEmpty().Reduce(Operation.Min, double.PositiveInfinity);

    private static Term GreatestOf(Rows rows) => rows.NonEmpty().Reduce(Operation.Max, double.NegativeInfinity);

    private static Term AsTest(Term number) => Arithmetic.Apply(Operation.And, number, new Constant(1));

    private static Term IndexOfLeast(Rows rows) => new IndexOfLeast(rows.NonEmpty().Input).Folded();

    private static int DegreesLost(Arguments arguments) => arguments.FindWhole("ddof", 0, Limits.ArrayLength) ?? 0;

    private static Term AverageOf(Rows rows, Arguments arguments)
    {
        if (arguments.Find("weights") is not { } given)
        {
            return rows.Mean();
        }

        if (given.Shape != arguments[0].Shape && (rows.Axis is null || given.Shape != Shape.Array(rows.Width)))
        {
            throw new FormulaException($"Each element needs one weight, but here {arguments[0].Shape} meets {given.Shape}.");
        }

        var weights = rows with { Values = rows.Restore(given) };
        var weighted = rows with { Values = Layout.Broadcast(Operation.Multiply, rows.Values, weights.Values) };
        return Arithmetic.Apply(Operation.Divide, weighted.Sum(), weights.Sum());
    }

    private static Term NormOf(Rows rows, Arguments arguments)
    {
        var order = arguments.Find("ord");
        var isOfMatrix = rows is { Axis: null, Values.Shape.Rank: 2 };
        if (order is null or Text { Options: ["fro"] } || (order is Constant { Values: [2] } && !isOfMatrix))
        {
            return Arithmetic.Apply(Operation.SquareRoot, rows.Apply(Operation.Square).Sum());
        }

        if (order is not Constant { Shape.Rank: 0, Values: [var power] } || double.IsNaN(power))
        {
            throw new FormulaException("A norm's order must be a fixed number, such as 1, 2 or inf.");
        }

        var sizes = rows.Apply(Operation.Abs);
        return isOfMatrix ? MatrixNorm(sizes.Values, power) : power switch
        {
            double.PositiveInfinity => GreatestOf(sizes),
            double.NegativeInfinity => LeastOf(sizes),
            0 => (sizes with { Values = AsTest(sizes.Values) }).Sum(),
            _ => Arithmetic.Power((sizes with { Values = Arithmetic.Power(sizes.Values, order) }).Sum(), new Constant(1 / power)),
        };
    }

    private static Term MatrixNorm(Term sizes, double power)
    {
        var lines = power switch
        {
            1 => Layout.Transpose(sizes),
            double.PositiveInfinity => sizes,
            _ => throw new FormulaException(
                "A matrix's norm can have the order 1, inf or \"fro\". For the root of its sum of squares, write norm(a)."),
        };
        return GreatestOf(new Rows(new Rows(lines, Axis: 1).Sum(), Axis: null));
    }
}
