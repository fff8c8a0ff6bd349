using System.Numerics;
using OptCluster.Formulas.Terms;
using OptCluster.Input;
using OptCluster.Numerics;

namespace OptCluster.Formulas.Parsing;

/// <summary>A function that a formula can call: how many arguments it takes, and how its term is built.</summary>
internal sealed record Function(int LeastArguments, int MostArguments, Func<Term[], Term> Build)
{
    /// <summary>For such a function, <see cref="Build"/> is given one argument, or two at a time.</summary>
    public bool TakesAnyNumber => MostArguments == int.MaxValue;

    public string Arity =>
        TakesAnyNumber ? "one array, or several arguments"
        : MostArguments == 1 ? "one argument"
        : LeastArguments == MostArguments ? $"{MostArguments} arguments"
        : $"{LeastArguments} to {MostArguments} arguments";
}

/// <summary>Every function that a formula can call.</summary>
internal static class Functions
{
    private static readonly Dictionary<string, Function> All = new(StringComparer.OrdinalIgnoreCase)
    {
        ["sin"] = Sinusoid(Elementary.FoldForSin, Elementary.FoldOrdinaryForSin),
        ["cos"] = Sinusoid(Elementary.FoldForCos, Elementary.FoldOrdinaryForCos),
        ["tan"] = Elementwise(new(Elementary.Tan)),
        ["asin"] = Elementwise(new(Elementary.Asin)),
        ["acos"] = Elementwise(new(Elementary.Acos)),
        ["atan"] = Elementwise(new(Elementary.Atan)),
        ["atan2"] = Elementwise(new(Elementary.Atan2)),
        ["sinh"] = Elementwise(new(Elementary.Sinh)),
        ["cosh"] = Elementwise(new(Elementary.Cosh)),
        ["tanh"] = Elementwise(new(Elementary.Tanh)),
        ["exp"] = Elementwise(new(Elementary.Exp)),
        ["log"] = Elementwise(new(Elementary.Log)),
        ["log10"] = Elementwise(new(Elementary.Log10)),
        ["log2"] = Elementwise(new(Elementary.Log2)),
        ["sqrt"] = Elementwise(new(Lanewise.SquareRoot)),
        ["abs"] = Elementwise(new(Lanewise.Abs)),
        ["sign"] = Elementwise(new(Lanewise.Sign)),
        ["floor"] = Elementwise(new(Lanewise.Floor)),
        ["ceil"] = Elementwise(new(Lanewise.Ceiling)),
        ["round"] = Elementwise(new(Lanewise.Round)),
        ["where"] = Elementwise(new(Lanewise.Where)),
        ["pow"] = new(2, 2, arguments => Arithmetic.Power(arguments[0], arguments[1])),
        ["min"] = Extreme(new(Lanewise.Min), double.PositiveInfinity),
        ["max"] = Extreme(new(Lanewise.Max), double.NegativeInfinity),
        ["sum"] = OfOne(Arithmetic.Sum),
        ["prod"] = OfOne(array => Arithmetic.Reduce(Operation.Multiply, 1, array)),
        ["mean"] = OfOne(Mean),
        ["cumsum"] = OfOne(Arithmetic.CumulativeSum),
        ["len"] = OfOne(array => new Constant(array.Shape.Rank == 2 ? array.Shape.Rows : array.Length)),
        ["range"] = new(1, 3, Range),
    };

    /// <summary>What other languages call some of them, and how to write a few that are absent.</summary>
    private static readonly Dictionary<string, string> Equivalents = new(StringComparer.OrdinalIgnoreCase)
    {
        ["ln"] = "log",
        ["if"] = "where",
        ["arcsin"] = "asin",
        ["arccos"] = "acos",
        ["arctan"] = "atan",
        ["arctan2"] = "atan2",
        ["power"] = "pow",
        ["minimum"] = "min",
        ["maximum"] = "max",
        ["average"] = "mean",
        ["product"] = "prod",
        ["arange"] = "range",
        ["mod"] = "a % b",
        ["dot"] = "sum(a * b)",
        ["norm"] = "sqrt(sum(x^2))",
    };

    public static Function? Find(string name) => All.GetValueOrDefault(name);

    public static string Advise(string unknown)
    {
        var meant = Equivalents.GetValueOrDefault(unknown) ?? Suggestion.Nearest(unknown, All.Keys);
        return meant is not null ? $"Did you mean '{meant}'?" : $"The functions are {string.Join(", ", All.Keys)}.";
    }

    private static Function Elementwise(Operation operation) =>
        new(operation.Arity, operation.Arity, arguments => Arithmetic.Apply(operation, arguments));

    private static Function OfOne(Func<Term, Term> build) => new(1, 1, arguments => build(Arithmetic.Numeric(arguments[0])));

    /// <summary>A sine or a cosine, as three operations so that each can have a compiled loop of its own.</summary>
    private static Function Sinusoid(
        Func<Vector<double>, Vector<double>> anyFold,
        Func<Vector<double>, Vector<double>> ordinaryFold)
    {
        Operation fold = new(anyFold) { EndsLoop = true, Shortcut = new(ordinaryFold, Elementary.IsHugeAngle) };
        Operation highTerms = new(Elementary.HighTermsOfSin) { EndsLoop = true };
        Operation finish = new(Elementary.FinishSin);
        return OfOne(angle =>
        {
            var folded = Arithmetic.Apply(fold, angle);
            return Arithmetic.Apply(finish, folded, Arithmetic.Apply(highTerms, folded));
        });
    }

    private static Function Extreme(Operation operation, double seed)
    {
        return new Function(1, int.MaxValue, Build);

        Term Build(Term[] arguments) => arguments.Length == 1
            ? Arithmetic.Reduce(operation, seed, NonEmpty(arguments[0]))
            : Arithmetic.Apply(operation, arguments);
    }

    private static Term Mean(Term array) =>
        Arithmetic.Apply(Operation.Divide, Arithmetic.Sum(NonEmpty(array)), new Constant(array.Length));

    private static Term NonEmpty(Term array)
    {
        if (array.Length == 0)
        {
            throw new FormulaException("This needs at least one element, but its array is empty.");
        }

        return array;
    }

    private static Constant Range(Term[] arguments)
    {
        var given = Array.ConvertAll(arguments, RangeArgument);
        var (start, stop) = given.Length == 1 ? (0, given[0]) : (given[0], given[1]);
        var step = given.Length == 3 ? given[2] : 1;
        if (step == 0)
        {
            throw new FormulaException("A range's step cannot be zero.");
        }

        var count = Arithmetic.RequireLength(Math.Max(0, Math.Ceiling((stop - start) / step)));
        return new Constant([.. Enumerable.Range(0, count).Select(i => start + (i * step))]);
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
