using System.Numerics;
using System.Runtime.CompilerServices;

namespace OptCluster.Numerics;

// With x = 2ᵏ·m and s = (m − 1)/(m + 1), log x = k·ln 2 + 2·atanh s.
internal static partial class Elementary
{
    private const double TwoTo52 = 4503599627370496;
    private const double SmallestNormal = 2.2250738585072014e-308;
    private const long BitsOfOne = 0x3FF0_0000_0000_0000;
    private const long BitsOfRootHalf = 0x3FE6_A09E_667F_3BCD;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Log(Vector<double> x)
    {
        var excess = SplitPowerOfTwo(x, out var twos) - Vector<double>.One;
        var ratio = excess / (excess + Vector.Create(2.0));
        var square = ratio * ratio;

        // 2s = (m − 1) − s·(m − 1), which keeps the rounding of s out of the leading term.
        var log = Fma(ratio, Fma(Fma(AtanhTail(square), square, 2.0 / 3), square, -excess), excess);
        return WithSpecialLogs(x, Fma(twos, Ln2, Fma(twos, Ln2Low, log)));
    }

    public static Vector<double> Log2(Vector<double> x) =>
        ScaledLog(x, DoubleDouble.Of(1.4426950408889634, 2.0355273740931033e-17));

    public static Vector<double> Log10(Vector<double> x) =>
        ScaledLog(x, DoubleDouble.Of(0.4342944819032518, 1.098319650216765e-17));

    /// <summary>log(1 + x), which keeps its digits near zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector<double> Log1p(Vector<double> x)
    {
        var sum = ExactSum(Vector<double>.One, x);
        return WithSpecialLogs(sum.High, PreciseLog(sum).High) | SignBit(x);
    }

    /// <summary>The logarithm of a positive finite number to about 64 bits. Its high part is the rounded whole.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static DoubleDouble PreciseLog(DoubleDouble x)
    {
        // log(high + low) = log high + log(1 + low/high), and two terms of the series are enough for the latter.
        var share = Widen(x.Low).Over(Widen(x.High));
        var correction = new DoubleDouble(share.High, Fma(share.High * -0.5, share.High, share.Low));
        return PreciseLog(x.High).PlusAny(correction).Normalized();
    }

    /// <summary>Rounds only once, so that the logarithm of a power of the base is whole.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector<double> ScaledLog(Vector<double> x, DoubleDouble factor)
    {
        var log = PreciseLog(x).Times(factor);
        return WithSpecialLogs(x, log.High + log.Low);
    }

    /// <summary>The logarithm of a positive finite number to about 64 bits, as <c>Pow</c> needs it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static DoubleDouble PreciseLog(Vector<double> x)
    {
        var excess = SplitPowerOfTwo(x, out var twos) - Vector<double>.One;
        var divisor = DoubleDouble.Sum(Vector.Create(2.0), excess);
        var quotient = excess / divisor.High;
        var remainder = Fma(-quotient, divisor.Low, Fma(-quotient, divisor.High, excess));
        var ratio = new DoubleDouble(quotient, remainder / divisor.High);
        var square = ratio.Times(ratio);
        var twoThirds = DoubleDouble.Of(0.6666666666666666, 3.700743415417188e-17);
        var tail = new DoubleDouble(AtanhTail(square.High), Vector<double>.Zero);
        var series = twoThirds.Plus(square.Times(tail));
        var atanh = ratio.Plus(ratio).Plus(ratio.Times(square).Times(series));
        var log = DoubleDouble.Of(Ln2, Ln2Low).Times(new DoubleDouble(twos, Vector<double>.Zero)).Plus(atanh);
        return DoubleDouble.Sum(log.High, log.Low);
    }

    /// <summary>Returns m from √½ to √2, such that x = 2^twos·m.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> SplitPowerOfTwo(Vector<double> x, out Vector<double> twos)
    {
        var subnormal = Vector.LessThan<double>(x, Vector.Create(SmallestNormal));
        var normal = Vector.ConditionalSelect(subnormal, x * TwoTo52, x);
        var bits = Vector.AsVectorInt64(normal) + Vector.Create(BitsOfOne - BitsOfRootHalf);
        var biased = Vector.AsVectorDouble(bits >>> FractionBits) | Vector.Create(TwoTo52);
        twos = biased - Vector.Create(TwoTo52 + ExponentBias) - (subnormal & Vector.Create((double)FractionBits));
        return Vector.AsVectorDouble((bits & Vector.Create((1L << FractionBits) - 1)) + Vector.Create(BitsOfRootHalf));
    }

    /// <summary>(2·atanh s − 2s − 2s³/3)/s⁵ in s², for |s| ≤ 3 − 2√2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> AtanhTail(Vector<double> square)
    {
        var sum = Fma(square, 0.11723051028097753, 0.11706248540922386);
        sum = Fma(sum, square, 0.13334804238225345);
        sum = Fma(sum, square, 0.15384594970895457);
        sum = Fma(sum, square, 0.18181818335314404);
        sum = Fma(sum, square, 0.22222222221656232);
        sum = Fma(sum, square, 0.28571428571429364);
        sum = Fma(sum, square, 0.4);
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> WithSpecialLogs(Vector<double> x, Vector<double> log)
    {
        var finiteOrSame = Vector.ConditionalSelect(Vector.LessThan(x, Vector.Create(double.PositiveInfinity)), log, x);
        var undefined = Vector.ConditionalSelect(
            Vector.IsZero(x), Vector.Create(double.NegativeInfinity), Vector.Create(double.NaN));
        return Vector.ConditionalSelect(Vector.GreaterThan(x, Vector<double>.Zero), finiteOrSame, undefined);
    }
}
