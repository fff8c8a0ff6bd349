using System.Numerics;
using System.Runtime.CompilerServices;

namespace OptCluster.Numerics;

// Arithmetic on double-doubles, for the functions whose terms cancel. None of it allows for infinities.
internal static partial class Elementary
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble Widen(Vector<double> x) => new(x, Vector<double>.Zero);

    /// <summary>The exact sum, whichever term is larger (Knuth).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble ExactSum(Vector<double> a, Vector<double> b)
    {
        var sum = a + b;
        var fromB = sum - a;
        return new(sum, a - (sum - fromB) + (b - fromB));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble ExactSquare(Vector<double> x)
    {
        var square = x * x;
        return new(square, Fma(x, x, -square));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble Select(Vector<double> mask, DoubleDouble ifSet, DoubleDouble otherwise) => new(
        Vector.ConditionalSelect(mask, ifSet.High, otherwise.High), Vector.ConditionalSelect(mask, ifSet.Low, otherwise.Low));

    /// <summary>Adds a term of any size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble PlusAny(this DoubleDouble a, DoubleDouble b)
    {
        var sum = ExactSum(a.High, b.High);
        return new(sum.High, sum.Low + (a.Low + b.Low));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble Minus(this DoubleDouble a, DoubleDouble b) => a.PlusAny(b.Negated());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble Negated(this DoubleDouble x) => new(-x.High, -x.Low);

    /// <summary>Negates the lanes in which <paramref name="sign"/> has its sign bit set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble NegatedWhere(this DoubleDouble x, Vector<double> sign) =>
        new(x.High ^ SignBit(sign), x.Low ^ SignBit(sign));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble Over(this DoubleDouble x, DoubleDouble divisor)
    {
        var quotient = x.High / divisor.High;
        var remainder = Fma(-quotient, divisor.Low, Fma(-quotient, divisor.High, x.High) + x.Low);
        return new(quotient, remainder / divisor.High);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble SquareRoot(this DoubleDouble x)
    {
        var root = Vector.SquareRoot(x.High);
        var correction = (Fma(-root, root, x.High) + x.Low) / (root + root);
        return new(root, Vector.AndNot(correction, Vector.IsZero(root)));
    }

    /// <summary>The same number, with a low part of at most half an ulp of the high part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble Normalized(this DoubleDouble x) => DoubleDouble.Sum(x.High, x.Low);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Rounded(this DoubleDouble x) => x.High + x.Low;
}
