using System.Numerics;
using System.Runtime.CompilerServices;
using OptCluster.Model;
using OptCluster.Numerics;

namespace OptCluster.Operators;

/// <summary>
/// SBX (Deb and Agrawal, 1995). Each real or integer crosses with probability ½. The children then lie on either side of the
/// parents' mean, which side at random, β times as far apart as the parents, and are clamped to the bounds. A larger index
/// keeps β nearer to one. A choice that crosses is swapped, and permutations are copied.
/// </summary>
internal sealed class SimulatedBinaryCrossover(SearchSpace space, Rng random, double index)
{
    // Each gene has a random word. Its high bits draw β, and these two bits decide whether it crosses and the children's sides.
    private const ulong Crosses = 1;
    private const ulong ChangesSides = 2;

    private readonly ulong[] draws = new ulong[Rng.RoundUpToLanes(space.Dimensions)];
    private readonly double[] spreads = new double[Rng.RoundUpToLanes(space.Dimensions)];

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

    /// <summary>Draws each gene's ±β. With u uniform on (0, 1], β is u^(±1/(index + 1)), each sign equally often.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawSpreads()
    {
        var signBit = new Vector<ulong>(1UL << 63);
        random.Fill(draws);
        for (var gene = 0; gene < draws.Length; gene += Vector<double>.Count)
        {
            var bits = new Vector<ulong>(draws, gene);

            // The 52 bits below the top one become the mantissa of a number in [1, 2).
            var oneToTwo = Vector.AsVectorDouble(((bits << 1) >>> 12) | Vector.AsVectorUInt64(Vector<double>.One));
            var uniform = new Vector<double>(2) - oneToTwo;

            // The top bit flips the sign of the exponent, and the ChangesSides bit, shifted to the top, flips the sign of β.
            var exponent = (Elementary.Log(uniform) * (1 / (index + 1))) ^ Vector.AsVectorDouble(bits & signBit);
            var beta = Elementary.Exp(exponent);
            var side = Vector.AsVectorDouble((bits & new Vector<ulong>(ChangesSides)) << 62);
            (beta ^ side).CopyTo(spreads, gene);
        }
    }
}
