using System.Numerics;
using System.Runtime.CompilerServices;
using static OptCluster.Numerics.Elementary;

namespace OptCluster.Numerics;

// Both functions come from log |Γ(x)| as a double-double. Stirling's series gives it for a large argument, and two
// identities lead there: Γ(x) = Γ(x + n)/(x·(x + 1)···(x + n − 1)), and Γ(x) = 1/(Γ(−x)·(−x)·sin(πx)/π).
internal static partial class Special
{
    private const double StirlingStart = 10;

    /// <summary>This close to 1 or 2, log Γ is too small to be found as a difference of logarithms.</summary>
    private const double ZeroRadius = 0.0625;

    /// <summary>(log Γ(z) − (z − ½)·log z + z − ½·log 2π − 1/(12z))·z³ in 1/z², for z ≥ 10.</summary>
    private static ReadOnlySpan<double> StirlingCoefficients =>
    [
        -0.024155708371710768, 0.006339794936872341, -0.001917058136764363, 0.0008417492229594374, -0.0005952380925605767,
        0.0007936507936491266, -0.0027777777777777775,
    ];

    /// <summary>(sin πr/(πr) − 1 + π²r²/6)/r⁴ in r², for |r| ≤ ½.</summary>
    private static ReadOnlySpan<double> SincCoefficients =>
    [
        -7.135030952883487e-09, 2.530530694344774e-07, -6.975859161888829e-06, 0.00014842879133365868, -0.002346081035347875,
        0.026147847817651428, -0.19075182412208416, 0.8117424252833536,
    ];

    /// <summary>(log Γ(1 + t) + γt)/t² in t, for |t| ≤ 1/16, where γ is Euler's constant.</summary>
    private static ReadOnlySpan<double> NearOneCoefficients =>
    [
        -0.07771886600274286, 0.08419633816504075, -0.09095055427479368, 0.10009574744574636, -0.11133427289035538,
        0.12550967704664928, -0.14404989676241509, 0.16955717699051817, -0.20738555102867615, 0.27058080842778687,
        -0.40068563438653143, 0.8224670334241132,
    ];

    /// <summary>(log Γ(2 + t) − (1 − γ)·t)/t² in t, for |t| ≤ 1/16.</summary>
    private static ReadOnlySpan<double> NearTwoCoefficients =>
    [
        -4.501854579601443e-05, 9.965805003611596e-05, -0.00022315444280617932, 0.000509668839017079, -0.0011927539121437036,
        0.0028905103316983574, -0.007385551028673771, 0.02058080842778408, -0.0673523010531981, 0.3224670334241132,
    ];

    /// <summary>
    /// Exact at the whole numbers from 1 to 23, whose factorials are doubles. It is ±∞ at ±0, and NaN at the other
    /// poles, whose two sides differ in sign.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector<double> Gamma(Vector<double> x)
    {
        var log = PreciseLogGamma(x, out var sign);
        var size = Vector.ConditionalSelect(IsLogInfinite(x, log), Vector.Create(double.PositiveInfinity), PreciseExp(log));
        return Vector.ConditionalSelect(IsBelow(x, 0) & IsWhole(x), Vector.Create(double.NaN), size | sign);
    }

    /// <summary>
    /// log |Γ(x)|, which is ∞ at the poles. Below −2 it crosses zero twice between each pole and the next. Where it is
    /// within ±0.01 there, only its absolute error is small: under 2·10⁻¹⁸.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector<double> LogGamma(Vector<double> x)
    {
        var log = PreciseLogGamma(x, out _);
        var result = Vector.ConditionalSelect(IsLogInfinite(x, log), Vector.Create(double.PositiveInfinity), log.High);
        var slopeAtOne = DoubleDouble.Of(-0.5772156649015329, 4.942915152430645e-18);
        var slopeAtTwo = DoubleDouble.Of(0.42278433509846713, 4.942915152430645e-18);
        result = MendNearZero(result, x - Vector<double>.One, slopeAtOne, NearOneCoefficients);
        return MendNearZero(result, x - Vector.Create(2.0), slopeAtTwo, NearTwoCoefficients);
    }

    /// <summary>Replaces the lanes of <paramref name="log"/> that are at a small distance from a zero of log Γ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> MendNearZero(
        Vector<double> log, Vector<double> distance, DoubleDouble slope, ReadOnlySpan<double> coefficients)
    {
        var series = slope.Plus(Widen(distance * Polynomial(distance, coefficients))).Times(Widen(distance));
        return Vector.ConditionalSelect(IsBelow(Vector.Abs(distance), ZeroRadius), series.Rounded(), log);
    }

    /// <summary>At a pole, or after an overflow, which leaves a double-double as NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> IsLogInfinite(Vector<double> x, DoubleDouble log) =>
        Vector.AndNot(IsWhole(x), IsAbove(x, 0) & Vector.IsFinite(log.High));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> IsWhole(Vector<double> x) => Vector.Equals<double>(Vector.Floor(x), x);

    /// <summary>log |Γ(x)| and the sign bit of Γ(x), except where <see cref="IsLogInfinite"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static DoubleDouble PreciseLogGamma(Vector<double> x, out Vector<double> sign)
    {
        var isReflected = IsBelow(x, -StirlingStart);
        var large = StepUpToStirling(Vector.ConditionalSelect(isReflected, -x, x), out var divisor);
        if (Vector.AnyWhereAllBitsSet(isReflected))
        {
            divisor = Select(isReflected, SinOfHalfTurnsOverPi(x).Times(large), divisor);
        }

        sign = SignBit(divisor.High);
        return Stirling(large).NegatedWhere(isReflected).Minus(PreciseLog(divisor.NegatedWhere(sign))).Normalized();
    }

    /// <summary>Returns the first x + n that reaches 10, and gives x·(x + 1)···(x + n − 1). It needs x ≥ −10.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble StepUpToStirling(Vector<double> x, out DoubleDouble product)
    {
        product = DoubleDouble.Of(1, 0);
        var (steps, reached) = (Vector<double>.Zero, Widen(x));
        for (var isShort = IsBelow(x, StirlingStart); Vector.AnyWhereAllBitsSet(isShort);)
        {
            product = Select(isShort, product.Times(reached), product);
            steps += isShort & Vector<double>.One;
            reached = Select(isShort, ExactSum(x, steps), reached);
            isShort = IsBelow(reached.High, StirlingStart);
        }

        return reached;
    }

    /// <summary>log Γ(z), for z ≥ 10.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static DoubleDouble Stirling(DoubleDouble z)
    {
        // The form (z − ½)·(log z − 1) + (½·log 2π − ½) overflows no sooner than the result does.
        var leading = z.Plus(DoubleDouble.Of(-0.5, 0)).Times(PreciseLog(z).Plus(DoubleDouble.Of(-1, 0)).Normalized());
        var constant = DoubleDouble.Of(0.4189385332046727, 1.6728209650585413e-17);
        var inverse = DoubleDouble.Of(1, 0).Over(z);
        var square = inverse.High * inverse.High;
        var twelfth = DoubleDouble.Of(0.08333333333333333, 4.625929269271485e-18);
        var series = twelfth.Plus(Widen(square * Polynomial(square, StirlingCoefficients))).Times(inverse);
        return leading.Plus(constant.Plus(series));
    }

    /// <summary>sin(πx)/π. The distance to the nearest whole number is exact, so nothing is lost beside a pole.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static DoubleDouble SinOfHalfTurnsOverPi(Vector<double> x)
    {
        var whole = Vector.Round(x);
        var rest = x - whole;
        var square = ExactSquare(rest);
        var curvature = DoubleDouble.Of(-1.6449340668482264, -3.040672350398476e-17) // −π²/6
            .Plus(Widen(square.High * Polynomial(square.High, SincCoefficients)));
        var sinc = DoubleDouble.Of(1, 0).Plus(curvature.Times(square));
        return sinc.Times(Widen(rest)).NegatedWhere(~IsWhole(whole * 0.5));
    }
}
