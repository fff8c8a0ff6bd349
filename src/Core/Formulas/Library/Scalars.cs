using System.Numerics;
using OptCluster.Formulas.Terms;
using OptCluster.Numerics;

namespace OptCluster.Formulas.Library;

/// <summary>The functions of single numbers that take more than one operation.</summary>
internal static class Scalars
{
    private const int MostDecimals = 308;

    private static readonly Operation NaturalLog = new(Elementary.Log);

    public static Function Sin { get; } = Sinusoid(Elementary.FoldForSin, Elementary.FoldOrdinaryForSin);

    public static Function Cos { get; } = Sinusoid(Elementary.FoldForCos, Elementary.FoldOrdinaryForCos);

    public static Function Power { get; } = Function.Elementwise(2, 2, arguments => Arithmetic.Power(arguments[0], arguments[1]));

    public static Function Ln { get; } = Function.Elementwise(NaturalLog);

    public static Function Log2 { get; } = Function.Elementwise(new(Elementary.Log2));

    public static Function Log10 { get; } = Function.Elementwise(new(Elementary.Log10));

    public static Function Log { get; } = Function.Elementwise(1, 2, LogOf);

    public static Function Clip { get; } = Function.Elementwise(1, 3, ClipOf) with { Parameters = ["a", "min", "max"] };

    public static Function Scaled(double factor) =>
        Function.OfOne(x => Arithmetic.Apply(Operation.Multiply, x, new Constant(factor)));

    public static Function Rounding(Operation round)
    {
        return new Function(1, 2, Build) { Parameters = ["a", "decimals"] };

        Term Build(Arguments arguments)
        {
            if (arguments.FindWhole("decimals", -MostDecimals, MostDecimals) is not ({ } decimals and not 0))
            {
                return Arithmetic.Apply(round, arguments[0]);
            }

            // A negative power of ten is not exact, so it is never the factor.
            var scale = new Constant(Elementary.Pow(10, Math.Abs(decimals)));
            var (there, back) = decimals > 0 ? (Operation.Multiply, Operation.Divide) : (Operation.Divide, Operation.Multiply);
            return Arithmetic.Apply(back, Arithmetic.Apply(round, Arithmetic.Apply(there, arguments[0], scale)), scale);
        }
    }

    /// <summary>A sine or a cosine, as three operations so that each can have a compiled loop of its own.</summary>
    private static Function Sinusoid(
        Func<Vector<double>, Vector<double>> anyFold,
        Func<Vector<double>, Vector<double>> ordinaryFold)
    {
        Operation fold = new(anyFold) { EndsLoop = true, Shortcut = new(ordinaryFold, Elementary.IsHugeAngle) };
        Operation highTerms = new(Elementary.HighTermsOfSin) { EndsLoop = true };
        Operation finish = new(Elementary.FinishSin);
        return Function.OfOne(angle =>
        {
            var folded = Arithmetic.Apply(fold, angle);
            return Arithmetic.Apply(finish, folded, Arithmetic.Apply(highTerms, folded));
        });
    }

    /// <summary>The usual bases have functions of their own, which are exact at whole powers.</summary>
    private static Term LogOf(Arguments arguments) => arguments.All switch
    {
        [var x, Constant { Shape.Rank: 0, Values: [2] }] => Log2.Build(new Arguments(Log2, [x])),
        [var x, Constant { Shape.Rank: 0, Values: [10] }] => Log10.Build(new Arguments(Log10, [x])),
        [var x, var root] =>
            Arithmetic.Apply(Operation.Divide, Arithmetic.Apply(NaturalLog, x), Arithmetic.Apply(NaturalLog, root)),
        _ => Arithmetic.Apply(NaturalLog, arguments[0]),
    };

    private static Term ClipOf(Arguments arguments)
    {
        var (least, most) = (arguments.Find("min"), arguments.Find("max"));
        if (least is null && most is null)
        {
            throw new FormulaException("clip needs a bound, as in clip(x, 0, 1) or clip(x, 0, None).");
        }

        var raised = least is null ? arguments[0] : Arithmetic.Apply(Operation.Max, arguments[0], least);
        return most is null ? raised : Arithmetic.Apply(Operation.Min, raised, most);
    }
}
