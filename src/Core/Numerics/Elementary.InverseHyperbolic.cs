using System.Numerics;
using System.Runtime.CompilerServices;

namespace OptCluster.Numerics;

// Each is the logarithm in its textbook definition, taken of a double-double so that nothing is lost near 1.
internal static partial class Elementary
{
    /// <summary>Below this, asinh x and atanh x round to x.</summary>
    private const double LinearEnd = 1e-9;

    /// <summary>Above this, √(x² ± 1) is x to more than 64 bits.</summary>
    private const double AsymptoteStart = 1e10;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector<double> Asinh(Vector<double> x)
    {
        var size = Vector.Abs(x);
        return Vector.ConditionalSelect(IsBelow(size, LinearEnd), x, LogOfSumWithRoot(size, 1) | SignBit(x));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector<double> Acosh(Vector<double> x) =>
        Vector.ConditionalSelect(IsBelow(x, 1), Vector.Create(double.NaN), LogOfSumWithRoot(x, -1));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector<double> Atanh(Vector<double> x)
    {
        var size = Vector.Abs(x);
        var ratio = ExactSum(Vector<double>.One, size).Over(ExactSum(Vector<double>.One, -size));
        var log = WithSpecialLogs(ratio.High, PreciseLog(ratio).High);
        return Vector.ConditionalSelect(IsBelow(size, LinearEnd), x, (log * 0.5) | SignBit(x));
    }

    /// <summary>log(x + √(x² + offset)), for a positive x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> LogOfSumWithRoot(Vector<double> x, double offset)
    {
        var root = ExactSquare(x).PlusAny(DoubleDouble.Of(offset, 0)).Normalized().SquareRoot();

        // Far out the sum is 2x, which may overflow, so the doubling comes after the logarithm.
        var isFar = IsAbove(x, AsymptoteStart);
        var log = PreciseLog(Select(isFar, Widen(x), root.PlusAny(Widen(x))));
        return WithSpecialLogs(x, Select(isFar, log.Plus(DoubleDouble.Of(Ln2, Ln2Low)), log).Rounded());
    }
}
