using System.Numerics;
using System.Runtime.CompilerServices;

namespace OptCluster.Numerics;

/// <summary>Numbers of about twice a double's precision, each the unevaluated sum of two (Dekker).</summary>
internal readonly record struct DoubleDouble(Vector<double> High, Vector<double> Low)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble Of(double high, double low) => new(Vector.Create(high), Vector.Create(low));

    /// <summary>The exact sum, provided that the first term is zero or has no smaller exponent than the second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble Sum(Vector<double> larger, Vector<double> smaller)
    {
        var sum = larger + smaller;
        return new(sum, larger - sum + smaller);
    }

    /// <summary>Adds a term that is smaller, in the sense of <see cref="Sum"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DoubleDouble Plus(DoubleDouble smaller)
    {
        var sum = Sum(High, smaller.High);
        return new(sum.High, sum.Low + (Low + smaller.Low));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DoubleDouble Times(DoubleDouble other)
    {
        var product = High * other.High;
        var error = Vector.FusedMultiplyAdd(High, other.High, -product);
        return new(product, Vector.FusedMultiplyAdd(High, other.Low, Vector.FusedMultiplyAdd(Low, other.High, error)));
    }
}
