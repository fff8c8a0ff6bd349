using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Numerics;

namespace OptCluster.Formulas.Terms;

/// <summary>Builds terms from terms. It checks their shapes, and works out at once whatever depends on constants alone.</summary>
internal static class Arithmetic
{
    private const int MostOptionsQuoted = 10;

    private static readonly Operation Cube = new(Lanewise.Cube);
    private static readonly Operation FourthPower = new(Lanewise.FourthPower);
    private static readonly Operation AnyPower = new(Elementary.Pow);

    public static Term Apply(Operation operation, params Term[] arguments) => Apply(operation, arguments, isReal: false);

    private static Term Apply(Operation operation, Term[] arguments, bool isReal)
    {
        var shape = arguments.Select(argument => Numeric(argument).Shape).Aggregate((a, b) => a.CombinedWith(b));
        var map = new Map(shape, operation, arguments) { IsTest = operation.IsTest, IsReal = isReal };
        if (shape.Length > 0 && !Array.TrueForAll(arguments, argument => argument is Constant))
        {
            return map;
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

        return WholeNumbers.Folding(map, values);
    }

    /// <summary>Small whole powers are products, which are far cheaper and still within a few ulp.</summary>
    public static Term Power(Term root, Term exponent) => (exponent as Constant) switch
    {
        { Shape.Rank: 0, Values: [0.5] } => Apply(Operation.SquareRoot, root),
        { Shape.Rank: 0, Values: [1] } => Numeric(root),
        { Shape.Rank: 0, Values: [2] } => Apply(Operation.Square, [root], exponent.IsReal),
        { Shape.Rank: 0, Values: [3] } when root is not Constant => Apply(Cube, [root], exponent.IsReal),
        { Shape.Rank: 0, Values: [4] } when root is not Constant => Apply(FourthPower, [root], exponent.IsReal),
        _ => Apply(AnyPower, root, exponent),
    };

    public static Term Reduce(Operation operation, double seed, Term array) => Numeric(array) is Constant constant
        ? WholeNumbers.Folding(new Reduction(operation, seed, array), [constant.Fold(operation, seed)])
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

        return WholeNumbers.Folding(new RunningSum(rows), sums);
    }

    /// <summary>An array of numbers, or a matrix of arrays.</summary>
    public static Term Stack(IReadOnlyList<Term> items)
    {
        if (items.Count > 0 && items.All(each => each is Text { Options.Count: 1, Shape.Rank: 0 }))
        {
            return ListOfTexts([.. items.Cast<Text>()]);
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
        var list = new Concatenation(shape, [.. items]) { IsTest = isMask };
        return items.All(each => each is Constant)
            ? WholeNumbers.Folding(list, [.. items.Cast<Constant>().SelectMany(constant => constant.Values)])
            : list;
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
        if (!first.IsFixed && !second.IsFixed && !first.Options.Any(positions.ContainsKey))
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
            var example = text.Options[0];
            var mend = NodeValues.TryParseNumber(example, out _) ? $" If {example} is meant as a number, remove its quotes." : "";
            throw new FormulaException(
                $"A number is needed here, but this is a text. A text can only be tested, as in name == \"{example}\".{mend}");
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

    private static Text ListOfTexts(Text[] texts)
    {
        OrderedDictionary<string, double> positions = [];
        List<double> picks = [];
        foreach (var word in texts.Select(text => text.Options[0]))
        {
            positions.TryAdd(word, positions.Count);
            picks.Add(positions[word]);
        }

        return new Text([.. positions.Keys], new Constant([.. picks])) { IsFixed = Array.Exists(texts, text => text.IsFixed) };
    }

    private static string Quote(Text text)
    {
        var quoted = text.Options.Take(MostOptionsQuoted).Select(option => $"\"{option}\"");
        return string.Join(" or ", quoted) + (text.Options.Count > MostOptionsQuoted ? " …" : "");
    }
}
