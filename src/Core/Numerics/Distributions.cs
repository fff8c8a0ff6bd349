using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OptCluster.Numerics;

/// <summary>
/// Draws from continuous distributions. They keep no state of their own.
/// Filling a span is far faster than single draws.
/// </summary>
[SkipLocalsInit]
internal static class Distributions
{
    /// <summary>Eight radii and eight angles give sixteen Gaussian numbers, at every vector width.</summary>
    private const int GaussianBlock = 2 * Rng.Lanes;

    /// <summary>Standard normal, by Box and Muller's transform.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double NextGaussian(this Rng random) =>
        Math.Sqrt(-2 * Elementary.Log(1 - random.NextDouble())) * Elementary.Cos(Math.Tau * random.NextDouble());

    /// <summary>Standard Cauchy; always finite.</summary>
    public static double NextCauchy(this Rng random) => Elementary.Tan(Math.PI * (random.NextDouble() - 0.5));

    /// <summary>Standard normal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void FillGaussian(this Rng random, Span<double> numbers)
    {
        var whole = numbers.Length - (numbers.Length % GaussianBlock);
        FillGaussianBlocks(random, numbers[..whole]);
        if (whole < numbers.Length)
        {
            Span<double> last = stackalloc double[GaussianBlock];
            FillGaussianBlocks(random, last);
            last[..(numbers.Length - whole)].CopyTo(numbers[whole..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillUniformBlocks(Rng random, Span<double> numbers)
    {
        random.Fill(MemoryMarshal.Cast<double, ulong>(numbers));
        foreach (ref var vector in MemoryMarshal.Cast<double, Vector<double>>(numbers))
        {
            // Random fraction bits under the exponent of 1 are uniform on [1, 2).
            vector = (Vector.AsVectorDouble(Vector.AsVectorUInt64(vector) >>> 12) | Vector<double>.One) - Vector<double>.One;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillGaussianBlocks(Rng random, Span<double> numbers)
    {
        FillUniformBlocks(random, numbers);
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(numbers);
        var half = Rng.Lanes / Vector<double>.Count;
        for (var block = 0; block < vectors.Length; block += 2 * half)
        {
            for (var i = block; i < block + half; i++)
            {
                var radius = Vector.SquareRoot(Elementary.Log(Vector<double>.One - vectors[i]) * -2);
                var (sin, cos) = Elementary.SinCosOfTurns(vectors[i + half]);
                vectors[i] = radius * cos;
                vectors[i + half] = radius * sin;
            }
        }
    }
}
