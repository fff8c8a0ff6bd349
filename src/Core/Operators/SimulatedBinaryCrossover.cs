using System.Numerics;
using System.Runtime.CompilerServices;
using OptCluster.Model;
using OptCluster.Numerics;

namespace OptCluster.Operators;

/// <summary>
/// SBX (Deb and Agrawal, 1995). Each real or integer crosses with probability ½: the children then lie about the parents' mean, β times as
/// far apart as the parents, on either side at random, and are clamped to the bounds. A larger index keeps β nearer to one.
/// A choice that crosses is swapped, and permutations are copied.
/// </summary>
internal sealed class SimulatedBinaryCrossover(SearchSpace space, Rng random, double index)
{
    // Of a gene's random word, the high bits draw β, and these two decide whether it crosses and on which side each child lies.
    private const ulong Crosses = 1;
    private const ulong ChangesSides = 2;

    private readonly ulong[] draws = new ulong[Padded(space.Dimensions)];
    private readonly double[] spreads = new double[Padded(space.Dimensions)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Cross(ReadOnlySpan<double> first, ReadOnlySpan<double> second, Span<double> one, Span<double> other)
    {
        DrawSpreads();
        first.CopyTo(one);
        second.CopyTo(other);
        for (var gene = 0; gene < first.Length; gene++)
        {
            if ((draws[gene] & Crosses) == 0 || space.Kinds[gene] == VariableKind.Permutation)
            {
                continue;
            }

            var mean = 0.5 * (first[gene] + second[gene]);
            var half = 0.5 * spreads[gene] * (first[gene] - second[gene]);
            (one[gene], other[gene]) = space.Kinds[gene] == VariableKind.Choice
                ? (second[gene], first[gene])
                : (space.Clamp(gene, mean + half), space.Clamp(gene, mean - half));
        }
    }

    private static int Padded(int genes) => Rng.InWholeLanes(genes);

    /// <summary>With u uniform on (0, 1], β is u^(1/(index + 1)) or its reciprocal, equally often.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawSpreads()
    {
        var signBit = new Vector<ulong>(1UL << 63);
        random.Fill(draws);
        for (var gene = 0; gene < draws.Length; gene += Vector<double>.Count)
        {
            var bits = new Vector<ulong>(draws, gene);
            var uniform = new Vector<double>(2) - Vector.AsVectorDouble(((bits << 1) >>> 12) | Vector.AsVectorUInt64(Vector<double>.One));
            var exponent = (Elementary.Log(uniform) * (1 / (index + 1))) ^ Vector.AsVectorDouble(bits & signBit);
            (Elementary.Exp(exponent) ^ Vector.AsVectorDouble((bits & new Vector<ulong>(ChangesSides)) << 62)).CopyTo(spreads, gene);
        }
    }
}
