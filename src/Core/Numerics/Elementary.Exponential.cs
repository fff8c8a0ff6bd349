using System.Numerics;
using System.Runtime.CompilerServices;

namespace OptCluster.Numerics;

internal static partial class Elementary
{
    private const double Ln2 = 0.6931471805599453;
    private const double Ln2Low = 2.3190468138462996e-17;

    /// <summary>For an argument beyond ± this, an exponential overflows or underflows to zero.</summary>
    private const double LargestExponent = 750;

    /// <summary>Up to here, eˣ − 1 rounds to −1.</summary>
    private const double Expm1PlateauEnd = -40;

    /// <summary>Rounds as <see cref="Rounder"/> does, and adds the exponent biases of two doubles.</summary>
    private const double ExponentRounder = Rounder + (2 * ExponentBias);

    /// <summary>(sinh x − x)/x³ in x², for |x| ≤ 1.</summary>
    private static ReadOnlySpan<double> SinhCoefficients =>
    [
        7.746178593018827e-13, 1.6057679623801638e-10, 2.5052117695907823e-08, 2.7557319191381816e-06, 0.00019841269841324198,
        0.008333333333333299, 0.16666666666666666,
    ];

    /// <summary>(tanh x − x)/x³ in x², for |x| ≤ 0.625.</summary>
    private static ReadOnlySpan<double> TanhCoefficients =>
    [
        6.485163482793113e-06, -3.12011014257974e-05, 9.257116129556769e-05, -0.0002375906496055562, 0.0005896606577757043,
        -0.0014557754120478055, 0.0035921217511549622, -0.008863235103240878, 0.021869488519008305, -0.05396825396789699,
        0.13333333333333042, -0.3333333333333333,
    ];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> x) => ScaledExp(x, 0);

    /// <summary>eˣ − 1, which keeps its digits near zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector<double> Expm1(Vector<double> x)
    {
        var capped = Vector.ConditionalSelect(IsBelow(x, Expm1PlateauEnd), Vector.Create(Expm1PlateauEnd), x);
        capped = Vector.ConditionalSelect(IsAbove(x, LargestExponent), Vector.Create(LargestExponent), capped);
        var rounded = Fma(capped, 1 / Ln2, ExponentRounder);
        var twos = rounded - Vector.Create(ExponentRounder);
        var rest = Fma(twos, -Ln2, capped);
        var curve = rest * rest * ExpCurvature(rest);

        // With x = k·ln 2 + r, eˣ − 1 = 2ᵏ·((1 − 2⁻ᵏ) + r + curve). The terms that may cancel are added exactly.
        var one = Vector<double>.One;
        var offset = ExactSum(one, -Scale(one, Vector.Create(ExponentRounder) - twos));
        var linear = offset.PlusAny(Widen(rest));
        var small = Fma(twos * -Ln2Low, one + rest + curve, linear.Low) + curve;
        return Scale(linear.High + small, rounded) | SignBit(x);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector<double> Sinh(Vector<double> x)
    {
        var size = Vector.Abs(x);
        var square = x * x;
        var half = ScaledExp(size, -1);
        var nearZero = Fma(size * square, Polynomial(square, SinhCoefficients), size);
        var isSmall = Vector.LessThan(size, Vector<double>.One);
        return Vector.ConditionalSelect(isSmall, nearZero, half - (Vector.Create(0.25) / half)) | SignBit(x);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector<double> Cosh(Vector<double> x)
    {
        var half = ScaledExp(Vector.Abs(x), -1);
        return half + (Vector.Create(0.25) / half);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector<double> Tanh(Vector<double> x)
    {
        var size = Vector.Abs(x);
        var square = x * x;
        var one = Vector<double>.One;
        var nearZero = Fma(size * square, Polynomial(square, TanhCoefficients), size);
        var nearOne = one - (Vector.Create(2.0) / (Exp(size + size) + one));
        return Vector.ConditionalSelect(Vector.LessThan(size, Vector.Create(0.625)), nearZero, nearOne) | SignBit(x);
    }

    /// <summary>Exact wherever the true power is a double of ordinary size. Special cases follow IEEE 754.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector<double> Pow(Vector<double> x, Vector<double> y)
    {
        var size = Vector.Abs(x);
        var one = Vector<double>.One;
        var log = PreciseLog(size);
        var exponent = new DoubleDouble(WithSpecialLogs(size, log.High), log.Low).Times(new DoubleDouble(y, Vector<double>.Zero));
        var power = PreciseExp(exponent);

        var whole = Vector.Equals<double>(Vector.Floor(y), y);
        var odd = Vector.AndNot(whole, Vector.Equals<double>(Vector.Floor(y * 0.5), y * 0.5));
        var isOne = Vector.IsZero(y) | Vector.Equals<double>(x, one) | (Vector.Equals<double>(size, one) & whole);
        var undefined = Vector.AndNot(Vector.LessThan<double>(x, Vector<double>.Zero) & Vector.IsFinite(x), whole);
        var signedPower = Vector.ConditionalSelect(isOne, one, power) | SignBit(x & odd);
        return Vector.ConditionalSelect(undefined, Vector.Create(double.NaN), signedPower);
    }

    /// <summary>eˣ·2^doublings, without overflow on the way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> ScaledExp(Vector<double> x, int doublings)
    {
        x = Vector.ConditionalSelect(IsBeyondExp(x), Vector.Create(LargestExponent) | SignBit(x), x);
        var rounded = Fma(x, 1 / Ln2, ExponentRounder + doublings);
        var twos = rounded - Vector.Create(ExponentRounder + doublings);
        var rest = Fma(twos, -Ln2Low, Fma(twos, -Ln2, x));
        return Scale(Fma(Fma(ExpCurvature(rest), rest, 1), rest, 1), rounded);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> PreciseExp(DoubleDouble x) => Scale(UnscaledExp(x, out var rounded).Rounded(), rounded);

    /// <summary>eˣ·factor, for a factor from 2⁻⁸ to 1. The power is not rounded by itself first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> ExpTimes(DoubleDouble x, DoubleDouble factor) =>
        Scale(UnscaledExp(x, out var rounded).Normalized().Times(factor).Rounded(), rounded);

    /// <summary>eˣ, but for the power of two that <see cref="Scale"/> takes from <paramref name="rounded"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble UnscaledExp(DoubleDouble x, out Vector<double> rounded)
    {
        var beyond = IsBeyondExp(x.High);
        var high = Vector.ConditionalSelect(beyond, Vector.Create(LargestExponent) | SignBit(x.High), x.High);
        rounded = Fma(high, 1 / Ln2, ExponentRounder);
        var twos = rounded - Vector.Create(ExponentRounder);
        var rest = Fma(twos, -Ln2, high);
        var restLow = Fma(twos, -Ln2Low, Vector.AndNot(x.Low, beyond));
        var linear = DoubleDouble.Sum(Vector<double>.One, rest);
        var curve = rest * rest * ExpCurvature(rest);
        return new(linear.High, Fma(restLow, linear.High + curve, linear.Low) + curve);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> IsBeyondExp(Vector<double> x) =>
        Vector.GreaterThan<double>(Vector.Abs(x), Vector.Create(LargestExponent));

    /// <summary>(eˣ − 1 − x)/x², for |x| ≤ ln 2/2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> ExpCurvature(Vector<double> x)
    {
        var sum = Fma(x, 2.0914679595617734e-09, 2.510520668068106e-08);
        sum = Fma(sum, x, 2.7557273660822466e-07);
        sum = Fma(sum, x, 2.7557255425009614e-06);
        sum = Fma(sum, x, 2.480158732553378e-05);
        sum = Fma(sum, x, 0.00019841269874801073);
        sum = Fma(sum, x, 0.0013888888888883752);
        sum = Fma(sum, x, 0.008333333333326141);
        sum = Fma(sum, x, 0.04166666666666667);
        sum = Fma(sum, x, 0.1666666666666667);
        sum = Fma(sum, x, 0.5);
        return sum;
    }

    /// <summary>
    /// Multiplies by the power of two whose exponent <see cref="ExponentRounder"/> left in <paramref name="rounded"/>.
    /// It uses two factors, since the whole power may be out of a double's range.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Scale(Vector<double> x, Vector<double> rounded)
    {
        var exponents = Vector.AsVectorUInt64(rounded);
        var half = exponents >>> 1;
        return x * Vector.AsVectorDouble(half << FractionBits) * Vector.AsVectorDouble((exponents - half) << FractionBits);
    }
}
