using OptCluster.Formulas.Terms;
using OptCluster.Numerics;
using static OptCluster.Formulas.Library.Function;

namespace OptCluster.Formulas.Library;

/// <summary>How a call is written, which decides between the meanings that languages give to one name.</summary>
internal enum Spelling
{
    Plain,

    /// <summary>After <c>np.</c>, or as a method.</summary>
    NumPy,

    /// <summary>In capitals, as Excel writes it.</summary>
    Capitals,
}

/// <summary>Every function that a formula can call.</summary>
internal static class Functions
{
    /// <summary>These are functions even in a job that has such a name, since stored jobs rely on that.</summary>
    private static readonly Dictionary<string, Function> Reserved = new(StringComparer.OrdinalIgnoreCase)
    {
        ["sin"] = Scalars.Sin,
        ["cos"] = Scalars.Cos,
        ["tan"] = Elementwise(new(Elementary.Tan)),
        ["asin"] = Elementwise(new(Elementary.Asin)),
        ["acos"] = Elementwise(new(Elementary.Acos)),
        ["atan"] = Elementwise(new(Elementary.Atan)),
        ["atan2"] = Elementwise(new(Elementary.Atan2)),
        ["sinh"] = Elementwise(new(Elementary.Sinh)),
        ["cosh"] = Elementwise(new(Elementary.Cosh)),
        ["tanh"] = Elementwise(new(Elementary.Tanh)),
        ["exp"] = Elementwise(new(Elementary.Exp)),
        ["log"] = Scalars.Log,
        ["log10"] = Scalars.Log10,
        ["log2"] = Scalars.Log2,
        ["sqrt"] = Elementwise(Operation.SquareRoot),
        ["abs"] = Elementwise(Operation.Abs),
        ["sign"] = Elementwise(new(Lanewise.Sign)),
        ["floor"] = Elementwise(new(Lanewise.Floor)),
        ["ceil"] = Elementwise(new(Lanewise.Ceiling)),
        ["round"] = Scalars.Rounding(new(Lanewise.Round)),
        ["where"] = Elementwise(Operation.Where),
        ["pow"] = Scalars.Power,
        ["min"] = Statistics.Least,
        ["max"] = Statistics.Greatest,
        ["sum"] = Statistics.Sum,
        ["prod"] = Statistics.Product,
        ["mean"] = Statistics.Mean,
        ["cumsum"] = Sequences.CumulativeSum,
        ["len"] = new(1, 1, arguments => Length(arguments.Any(0).Shape)),
        ["range"] = NewArrays.Range,
    };

    /// <summary>A job's own name hides these. New functions go here.</summary>
    private static readonly Dictionary<string, Function> Others = new(StringComparer.OrdinalIgnoreCase)
    {
        ["ln"] = Scalars.Ln,
        ["log1p"] = Elementwise(new(Elementary.Log1p)),
        ["expm1"] = Elementwise(new(Elementary.Expm1)),
        ["cbrt"] = Elementwise(new(Elementary.Cbrt)),
        ["asinh"] = Elementwise(new(Elementary.Asinh)),
        ["acosh"] = Elementwise(new(Elementary.Acosh)),
        ["atanh"] = Elementwise(new(Elementary.Atanh)),
        ["erf"] = Elementwise(new(Special.Erf)),
        ["erfc"] = Elementwise(new(Special.Erfc)),
        ["gamma"] = Elementwise(new(Special.Gamma)),
        ["lgamma"] = Elementwise(new(Special.LogGamma)),
        ["hypot"] = InPairs(new(Elementary.Hypot)),
        ["clip"] = Scalars.Clip,
        ["minimum"] = Elementwise(Operation.Min),
        ["maximum"] = Elementwise(Operation.Max),
        ["square"] = Elementwise(Operation.Square),
        ["mod"] = Elementwise(Operation.Modulo),
        ["trunc"] = Elementwise(new(Lanewise.Truncate)),
        ["radians"] = Scalars.Scaled(Math.PI / 180),
        ["degrees"] = Scalars.Scaled(180 / Math.PI),
        ["pi"] = new(0, 0, _ => new Constant(Math.PI)),
        ["if"] = Spreadsheet.If,
        ["not"] = Elementwise(Operation.Not),
        ["and"] = Statistics.All,
        ["or"] = Statistics.Any,
        ["any"] = Statistics.Any,
        ["all"] = Statistics.All,
        ["norm"] = Statistics.Norm,
        ["std"] = Statistics.Deviation,
        ["var"] = Statistics.Variance,
        ["median"] = Statistics.Median,
        ["average"] = Statistics.Average,
        ["argmin"] = Statistics.ArgMin,
        ["argmax"] = Statistics.ArgMax,
        ["diff"] = Sequences.Difference,
        ["sort"] = Sequences.Sort,
        ["interp"] = Sequences.Interpolate,
        ["dot"] = Matrices.Dot,
        ["matmul"] = Matrices.Product,
        ["outer"] = Matrices.Outer,
        ["transpose"] = Matrices.Transpose,
        ["diag"] = Matrices.Diagonal,
        ["trace"] = Matrices.Trace,
        ["eye"] = NewArrays.Eye,
        ["linspace"] = NewArrays.EvenlySpaced,
        ["array"] = new(1, 1, arguments => arguments.Any(0)),
        ["sumproduct"] = Spreadsheet.SumProduct,
        ["sumsq"] = Spreadsheet.SumOfSquares,
        ["stdev"] = Spreadsheet.OfRange(rows => Statistics.DeviationOf(rows, degreesLost: 1)),
        ["stdev.p"] = Spreadsheet.OfRange(rows => Statistics.DeviationOf(rows, degreesLost: 0)),
        ["var.s"] = Spreadsheet.OfRange(rows => Statistics.VarianceOf(rows, degreesLost: 1)),
        ["var.p"] = Spreadsheet.OfRange(rows => Statistics.VarianceOf(rows, degreesLost: 0)),
    };

    /// <summary>What only NumPy has, or means differently. MATLAB's functions of these names have other shapes.</summary>
    private static readonly Dictionary<string, Function> InNumPy = new(StringComparer.OrdinalIgnoreCase)
    {
        ["log"] = Scalars.Ln with { Advice = " For another base, write log(x, base)." },
        ["zeros"] = NewArrays.Filled(0),
        ["ones"] = NewArrays.Filled(1),
        ["reshape"] = NewArrays.Reshape,
        ["ravel"] = new(1, 1, arguments => Layout.Flatten(arguments.Any(0))),
    };

    /// <summary>What a name means in capitals, where that is not its usual meaning.</summary>
    private static readonly Dictionary<string, Function> InCapitals = new(StringComparer.OrdinalIgnoreCase)
    {
        ["var"] = Others["var.s"],
        ["int"] = Reserved["floor"],
    };

    /// <summary>What a function does with more arguments than its own form takes.</summary>
    private static readonly Dictionary<string, Function> OfSeveral = new(StringComparer.OrdinalIgnoreCase)
    {
        ["min"] = InPairs(Operation.Min),
        ["max"] = InPairs(Operation.Max),
        ["and"] = InPairs(Operation.And),
        ["or"] = InPairs(Operation.Or),
    };

    private static readonly Dictionary<string, Function> OfSeveralInCapitals = new(StringComparer.OrdinalIgnoreCase)
    {
        ["sum"] = Spreadsheet.WithList(Statistics.Sum),
        ["prod"] = Spreadsheet.WithList(Statistics.Product),
        ["average"] = Spreadsheet.WithList(Statistics.Mean),
        ["median"] = Spreadsheet.WithList(Statistics.Median),
        ["round"] = Scalars.Rounding(new(Lanewise.RoundHalvesAway)),
    };

    public static bool IsReserved(string name) => Reserved.ContainsKey(name);

    /// <summary>The function's own form, which is the one that takes arguments by name.</summary>
    public static Function? Find(string name, Spelling spelling = Spelling.Plain)
    {
        var usual = OtherNames.Usual(name);
        var special = spelling switch
        {
            Spelling.NumPy => InNumPy.GetValueOrDefault(usual),
            Spelling.Capitals => InCapitals.GetValueOrDefault(usual),
            _ => null,
        };
        var function = special ?? Reserved.GetValueOrDefault(usual) ?? Others.GetValueOrDefault(usual);

        // Only in NumPy is a number after the array surely its axis: MATLAB counts axes from 1, and Excel adds the number.
        return spelling == Spelling.NumPy && function is { HasAxis: true } && usual is not ("and" or "or")
            ? function with { MostArguments = Array.IndexOf(function.Parameters, "axis") + 1 }
            : function;
    }

    /// <summary>The form for two or more arguments without names, if the function has one.</summary>
    public static Function? FindOfSeveral(string name, Spelling spelling)
    {
        var usual = OtherNames.Usual(name);
        var isNumPys = spelling == Spelling.NumPy || name.ToLowerInvariant() is "amin" or "amax";
        if (isNumPys && usual is "min" or "max")
        {
            return null;
        }

        var special = spelling == Spelling.Capitals ? OfSeveralInCapitals.GetValueOrDefault(usual) : null;
        return special ?? OfSeveral.GetValueOrDefault(usual);
    }

    public static string Advise(string unknown) => OtherNames.Advise(unknown, [.. Reserved.Keys, .. Others.Keys]);

    private static Function InPairs(Operation operation) =>
        Elementwise(operation) with { MostArguments = AnyNumber, TakesPairs = true };

    private static Constant Length(Shape shape) => new(shape.Rank == 2 ? shape.Rows : shape.Length);
}
