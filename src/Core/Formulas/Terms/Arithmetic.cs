using OptCluster.Input;
using OptCluster.Numerics;

namespace OptCluster.Formulas.Terms;

/// <summary>Builds terms from terms. It checks their shapes, and works out at once whatever depends on constants alone.</summary>
internal static class Arithmetic
{
    private const int MostOptionsQuoted = 10;

    private static readonly Operation Cube = new(Lanewise.Cube);
    private static readonly Operation FourthPower = new(Lanewise.FourthPower);
    private static readonly Operation AnyPower = new(Elementary.Pow);

    public static Term Apply(Operation operation, params Term[] arguments)
    {
        var shape = arguments.Select(argument => Numeric(argument).Shape).Aggregate((a, b) => a.CombinedWith(b));
        if (shape.Length > 0 && !Array.TrueForAll(arguments, argument => argument is Constant))
        {
            return new Map(shape, operation, arguments) { IsTest = operation.IsTest };
        }

        // With fewer than three arguments, one is repeated; the operation ignores those beyond its arity.
        var first = arguments[0];
        var second = arguments[arguments.Length / 2];
        var third = arguments[^1];
        var values = new double[shape.Length];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = operation.Apply(((Constant)first)[i], ((Constant)second)[i], ((Constant)third)[i]);
        }

        return new Constant(shape, values) { IsTest = operation.IsTest };
    }

    /// <summary>Small whole powers are products, which are far cheaper and still within a few ulp.</summary>
    public static Term Power(Term root, Term exponent) => (exponent as Constant) switch
    {
        { Shape.Rank: 0, Values: [0.5] } => Apply(Operation.SquareRoot, root),
        { Shape.Rank: 0, Values: [1] } => Numeric(root),
        { Shape.Rank: 0, Values: [2] } => Apply(Operation.Square, root),
        { Shape.Rank: 0, Values: [3] } when root is not Constant => Apply(Cube, root),
        { Shape.Rank: 0, Values: [4] } when root is not Constant => Apply(FourthPower, root),
        _ => Apply(AnyPower, root, exponent),
    };

    public static Term Reduce(Operation operation, double seed, Term array) => Numeric(array) is Constant constant
        ? new Constant(constant.Fold(operation, seed))
        : new Reduction(operation, seed, array);

    public static Term Sum(Term array) => Reduce(Operation.Add, 0, array);

    /// <summary>The running sums along each row.</summary>
    public static Term CumulativeSums(Term rows)
    {
        if (Numeric(rows) is not Constant constant)
        {
            return new RunningSum(rows);
        }

        var sums = new double[constant.Length];
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] = (i % rows.Shape.Columns == 0 ? 0 : sums[i - 1]) + constant.Values[i];
        }

        return new Constant(rows.Shape, sums);
    }

    /// <summary>An array of numbers, or a matrix of arrays.</summary>
    public static Term Stack(IReadOnlyList<Term> items)
    {
        if (items.Count > 0 && items.All(each => each is Text { Options.Count: 1, Shape.Rank: 0 }))
        {
            return ListOfTexts(items.Cast<Text>());
        }

        var item = items.Count > 0 ? items[0].Shape : Shape.Scalar;
        if (items.FirstOrDefault(other => Numeric(other).Shape != item || other.Shape.Rank == 2) is { } misfit)
        {
            throw new FormulaException(
                "A list holds either numbers or equally long arrays, "
                + $"but this one starts with {item} and holds {misfit.Shape}.");
        }

        RequireLength((double)items.Count * item.Length);
        var shape = item.Rank == 0 ? Shape.Array(items.Count) : Shape.Matrix(items.Count, item.Length);

        // A list of comparisons is an array of the indices 0 and 1, but a list of booleans is a mask.
        var isMask = items.Count > 0 && items.All(each => each is Constant { IsTruthWord: true } or InputTerm { IsTest: true });
        return items.All(each => each is Constant)
            ? new Constant(shape, [.. items.Cast<Constant>().SelectMany(constant => constant.Values)]) { IsTest = isMask }
            : new Concatenation(shape, [.. items]) { IsTest = isMask };
    }

    /// <summary>A comparison, which for <c>==</c> and <c>!=</c> may be of texts.</summary>
    public static Term Compare(Operation comparison, Term left, Term right)
    {
        var testsEquality = comparison == Operation.Equal || comparison == Operation.NotEqual;
        if (!testsEquality || left is not Text first || right is not Text second)
        {
            return Apply(comparison, left, right);
        }

        // Two texts are compared by their positions among the second's options.
        var positions = second.Options.Index()
            .DistinctBy(option => option.Item)
            .ToDictionary(option => option.Item, option => (double)option.Index);
        if (!first.Options.Any(positions.ContainsKey))
        {
            throw new FormulaException($"These texts are never equal: one is {Quote(first)}, and the other is {Quote(second)}.");
        }

        var amongSecond = new Constant([.. first.Options.Select(option => positions.GetValueOrDefault(option, -1))]);
        return Apply(comparison, Indexing.Choose(amongSecond, first.Pick), second.Pick);
    }

    /// <summary>Returns the term, after checking that it is not a text, or <c>None</c>.</summary>
    public static Term Numeric(Term term)
    {
        if (term is Text text)
        {
            throw new FormulaException(
                "A number is needed here, but this is a text. "
                + $"A text can only be tested, as in name == \"{text.Options[0]}\".");
        }

        return term is Nothing ? throw new FormulaException("A number is needed here, but this is None.") : term;
    }

    public static int RequireLength(double length)
    {
        if (length <= Limits.ArrayLength)
        {
            return (int)length;
        }

        throw new FormulaException(FormattableString.Invariant(
            $"An array may have {Limits.ArrayLength:N0} elements, but this one would have {length:G}."));
    }

    private static Text ListOfTexts(IEnumerable<Text> texts)
    {
        OrderedDictionary<string, double> positions = [];
        List<double> picks = [];
        foreach (var word in texts.Select(text => text.Options[0]))
        {
            positions.TryAdd(word, positions.Count);
            picks.Add(positions[word]);
        }

        return new Text([.. positions.Keys], new Constant([.. picks]));
    }

    private static string Quote(Text text)
    {
        var quoted = text.Options.Take(MostOptionsQuoted).Select(option => $"\"{option}\"");
        return string.Join(" or ", quoted) + (text.Options.Count > MostOptionsQuoted ? " …" : "");
    }
}
