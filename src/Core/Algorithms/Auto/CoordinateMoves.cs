using OptCluster.Model;
using OptCluster.Operators.Discrete;
using OptCluster.Search;

namespace OptCluster.Algorithms.Auto;

/// <summary>
/// The moves of coordinate search, each a change of one gene or two. They come in sweeps: one <see cref="Kind"/> of move for
/// every free gene in turn, and then the next kind.
/// </summary>
internal sealed class CoordinateMoves(FreeGenes free, DiscreteMoves discrete, AlgorithmContext context)
{
    // Repeatedly adding this, modulo one, gives a sequence that covers the unit interval evenly.
    private const double InverseGoldenRatio = 0.6180339887498949;
    private const double LongestStride = 0.25;
    private const double StrideAfterLeap = 0.005;

    private readonly SearchSpace space = context.Problem.Space;
    private readonly int kinds = HasTrades(free, context.Problem) ? 3 : 2;
    private readonly State state = context.State(() => new State
    {
        Strides = [.. free.All.Select(_ => LongestStride)],
        Phases = [.. free.All.Select(_ => context.Random.NextDouble())],
    });

    internal enum Kind
    {
        /// <summary>A step whose length grows while it improves the point, and otherwise reverses and shrinks.</summary>
        Stride,

        /// <summary>A jump to another part of the gene's range. Successive leaps cover the range evenly.</summary>
        Leap,

        /// <summary>A change of two genes at once.</summary>
        Trade,
    }

    /// <summary>Applies the next move to a point.</summary>
    public Move Apply(Span<double> genes)
    {
        var move = new Move((Kind)(state.Turn / free.All.Length), state.Turn % free.All.Length);
        state.Turn = (state.Turn + 1) % (kinds * free.All.Length);
        var gene = free.All[move.Index];
        switch (move.Kind)
        {
            case Kind.Stride:
                genes[gene] = Stride(gene, genes[gene], state.Strides[move.Index]);
                break;
            case Kind.Leap:
                genes[gene] = Leap(move.Index, genes[gene]);
                break;
            default:
                Trade(move.Index, genes);
                break;
        }

        return move;
    }

    /// <summary>Adapts a gene's stride to the outcome of a move. <paramref name="value"/> is the gene before the move.</summary>
    public void Learn(Move move, bool improved, double value)
    {
        var gene = free.All[move.Index];
        ref var stride = ref state.Strides[move.Index];
        if (move.Kind == Kind.Stride)
        {
            stride *= improved ? 1.5 : -0.6;

            // A stride too short to change anything starts again from the longest, so every scale is tried in turn.
            if (Math.Abs(stride) < ShortestStride(gene, value) || Math.Abs(stride) > LongestStride)
            {
                stride = Math.CopySign(LongestStride, stride);
            }
        }
        else if (move.Kind == Kind.Leap && improved)
        {
            stride = StrideAfterLeap;
        }
    }

    /// <summary>Trades help where genes may compete for a resource: among several discrete genes, or under constraints.</summary>
    private static bool HasTrades(FreeGenes free, Problem problem) =>
        free.All.Length > 1 && (free.Discrete.Length > 1 || problem.Constraints.Length > 0);

    private double ShortestStride(int gene, double value) => space.Kinds[gene] == VariableKind.Real
        ? Math.Max(1e-14 * Math.Abs(value) / space.RangeOf(gene), 1e-18)
        : 0.1 / space.RangeOf(gene);

    private double Stride(int gene, double value, double share)
    {
        var length = share * space.RangeOf(gene);
        if (space.Kinds[gene] != VariableKind.Real)
        {
            var wholeLength = Math.Max(1, Math.Floor(Math.Abs(length)));
            return discrete.Neighbour(gene, value, Math.CopySign(wholeLength, length));
        }

        var ahead = space.Clamp(gene, value + length);
        return ahead != value ? ahead : space.Clamp(gene, value - length);
    }

    private double Leap(int index, double value)
    {
        var gene = free.All[index];
        state.Phases[index] = (state.Phases[index] + InverseGoldenRatio) % 1;
        var landing = space.Clamp(gene, space.Lower[gene] + (state.Phases[index] * space.RangeOf(gene)));
        if (space.Kinds[gene] == VariableKind.Real || space.Round(gene, landing) != space.Round(gene, value))
        {
            return landing;
        }

        // A discrete gene that lands on its own value moves to a neighbouring one instead.
        return Stride(gene, value, share: 0);
    }

    /// <summary>Moves two genes. If they have the same bounds and different values, half the time it swaps them.</summary>
    private void Trade(int index, Span<double> genes)
    {
        var random = context.Random;
        var partner = random.NextExcept(free.All.Length, index);
        var one = free.All[index];
        var other = free.All[partner];
        var haveSameBounds = space.Lower[one] == space.Lower[other] && space.Upper[one] == space.Upper[other];
        if (haveSameBounds && genes[one] != genes[other] && random.Chance(0.5))
        {
            (genes[one], genes[other]) = (genes[other], genes[one]);
            return;
        }

        var share = state.Strides[index];
        genes[one] = Stride(one, genes[one], share);
        var otherShare = random.Chance(0.5) ? -share : share * random.NextDouble(-2, 2);
        genes[other] = Stride(other, genes[other], otherShare);
    }

    /// <summary>A kind of move, and the index of its gene in <see cref="FreeGenes.All"/>.</summary>
    internal readonly record struct Move(Kind Kind, int Index);

    [GenerateSerializer, Alias("coordinate.moves")]
    internal sealed class State : AlgorithmState
    {
        /// <summary>Each gene's next stride, as a signed share of its range.</summary>
        [Id(0)]
        public required double[] Strides { get; init; }

        /// <summary>Where in its range each gene last leapt to.</summary>
        [Id(1)]
        public required double[] Phases { get; init; }

        /// <summary>The position of the next move in the cycle of sweeps.</summary>
        [Id(2)]
        public int Turn { get; set; }
    }
}
