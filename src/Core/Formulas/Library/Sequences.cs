using OptCluster.Formulas.Terms;

namespace OptCluster.Formulas.Library;

/// <summary>The functions that depend on the order of an array's elements.</summary>
internal static class Sequences
{
    private const int MostDifferences = 10;

    public static Function CumulativeSum { get; } = new(1, 1, CumulativeSumOf)
    {
        Parameters = ["a", "axis"],
        Work = arguments => arguments.Find("axis") is null ? 0 : 2 * arguments.Elements,
    };

    public static Function Sort { get; } = new(1, 1, SortOf) { Parameters = ["a", "axis"], Work = WorkOfSorting };

    public static Function Difference { get; } = new(1, 2, DifferenceOf)
    {
        Parameters = ["a", "n", "axis"],
        Work = arguments => (2.0 + TimesOf(arguments)) * arguments.Elements,
    };

    public static Function Interpolate { get; } = new(3, 5, InterpolationOf)
    {
        Parameters = ["x", "xp", "fp", "left", "right"],
        Work = arguments => arguments.Elements + ((double)arguments[0].Length * int.Log2(arguments[1].Length)),
        Advice = " Write interp(x, xp, fp), where the line goes through the heights fp at the rising knots xp.",
    };

    /// <summary>The exchanges of a sorting network, and the copies before and after it.</summary>
    public static double WorkOfSorting(Arguments arguments)
    {
        var depth = int.Log2(arguments[0].Length) + 1;
        return arguments[0].Length * (2 + (depth * depth / 4.0));
    }

    private static Term CumulativeSumOf(Arguments arguments)
    {
        var rows = Rows.Of(arguments);
        return rows.Restore(Arithmetic.CumulativeSums(rows.Input));
    }

    private static Term SortOf(Arguments arguments)
    {
        var rows = Rows.Of(arguments, isLastByDefault: true);
        return rows.Restore(new Sorted(rows.Input).Folded());
    }

    private static int TimesOf(Arguments arguments) => arguments.FindWhole("n", 0, MostDifferences) ?? 1;

    private static Term DifferenceOf(Arguments arguments)
    {
        if (arguments[0].Shape.Rank == 0)
        {
            throw new FormulaException(
                "diff gives the differences between neighbours in an array, but this is one number. It takes no derivative.");
        }

        var rows = Rows.Of(arguments, isLastByDefault: true);
        var result = rows.Input;
        for (var time = 0; time < TimesOf(arguments); time++)
        {
            var width = result.Shape.Columns;
            var shape = result.Shape with { Columns = Math.Max(0, width - 1) };
            var later = Layout.Block(result, shape, new Spacing(1, width, 1));
            var earlier = Layout.Block(result, shape, new Spacing(0, width, 1));
            result = Arithmetic.Apply(Operation.Subtract, later, earlier);
        }

        return rows.Restore(result);
    }

    private static Term InterpolationOf(Arguments arguments)
    {
        var (x, knots, heights) = (arguments[0], arguments[1], arguments[2]);
        if (knots.Shape is not { Rank: 1, Length: > 0 } || heights.Shape != knots.Shape)
        {
            throw new FormulaException(
                "In interp(x, xp, fp), the knots xp and the heights fp must be equally long arrays, "
                + $"but here they are {knots.Shape} and {heights.Shape}.");
        }

        RefuseFallingKnots(knots);
        var result = new Interpolation(x, knots, heights).Folded();
        Term Beyond(string side, Operation test, int knot) => arguments.Find(side) is { } height
            ? Arithmetic.Apply(
                Operation.Where, Arithmetic.Apply(test, x, Layout.Strided(knots, Shape.Scalar, knot, 1)), height, result)
            : result;

        result = Beyond("left", Operation.Less, 0);
        return Beyond("right", Operation.Greater, knots.Length - 1);
    }

    /// <summary>NumPy answers these with nonsense.</summary>
    private static void RefuseFallingKnots(Term knots)
    {
        var values = (knots as Constant)?.Values ?? [];
        for (var i = 1; i < values.Length; i++)
        {
            if (!(values[i] >= values[i - 1]))
            {
                throw new FormulaException(FormattableString.Invariant(
                    $"In interp(x, xp, fp), the knots xp must rise, but {values[i]} follows {values[i - 1]}. ")
                    + "If they fall throughout, write xp[::-1] and fp[::-1].");
            }
        }
    }
}
