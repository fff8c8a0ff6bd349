using System.Numerics;
using System.Runtime.CompilerServices;

namespace OptCluster.Numerics;

internal static partial class Elementary
{
    /// <summary>From the inverse of this up to this, a double-double holds a number's square in full.</summary>
    private const double LargestSquarable = 1e120;

    private const double TwoTo200 = 1.6069380442589903e60;
    private const double TwoTo600 = TwoTo200 * TwoTo200 * TwoTo200;

    /// <summary>The real cube root. It is exact wherever the true root is a double.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector<double> Cbrt(Vector<double> x)
    {
        // The remainder of a tiny number's division would underflow.
        var size = Vector.Abs(x);
        var isTiny = IsBelow(size, 1 / LargestSquarable);
        size = Vector.ConditionalSelect(isTiny, size * TwoTo600, size);

        // The guess is right to over 40 bits, and one step of Newton's method doubles that.
        var guess = Exp(Log(size) * (1.0 / 3));
        var quotient = Widen(size).Over(ExactSquare(guess));
        var root = Fma(quotient.High - guess + quotient.Low, 1.0 / 3, guess);
        root = Vector.ConditionalSelect(isTiny, root * (1 / TwoTo200), root);
        return Vector.ConditionalSelect(Vector.AndNot(Vector.IsFinite(x), Vector.IsZero(x)), root | SignBit(x), x);
    }

    /// <summary>√(x² + y²), without overflow or underflow on the way. An infinity outweighs a NaN, as in IEEE 754.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector<double> Hypot(Vector<double> x, Vector<double> y)
    {
        var (run, rise) = (Vector.Abs(x), Vector.Abs(y));
        var isHuge = IsAbove(run, LargestSquarable) | IsAbove(rise, LargestSquarable);
        var isTiny = IsBelow(run, 1 / LargestSquarable) & IsBelow(rise, 1 / LargestSquarable);
        var scale = Vector.ConditionalSelect(isHuge, Vector.Create(1 / TwoTo600), Vector<double>.One);
        scale = Vector.ConditionalSelect(isTiny, Vector.Create(TwoTo600), scale);
        var length = ExactSquare(run * scale).PlusAny(ExactSquare(rise * scale)).SquareRoot().Rounded() / scale;
        var isInfinite = Vector.IsPositiveInfinity(run) | Vector.IsPositiveInfinity(rise);
        return Vector.ConditionalSelect(isInfinite, Vector.Create(double.PositiveInfinity), length);
    }
}
