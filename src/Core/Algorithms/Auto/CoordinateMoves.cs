using OptCluster.Model;
using OptCluster.Operators.Discrete;
using OptCluster.Search;

namespace OptCluster.Algorithms.Auto;

/// <summary>
/// Changes of one gene or two. Sweeps over the genes take turns: strides, which grow while they pay and otherwise turn and shrink;
/// leaps, which cover each range evenly; and, where genes may compete for something, trades between two of them.
/// </summary>
internal sealed class CoordinateMoves(FreeGenes free, DiscreteMoves discrete, AlgorithmContext context)
{
    private const double GoldenShare = 0.6180339887498949;
    private const double LongestStride = 0.25;
    private const double StrideAfterLeap = 0.005;

    private readonly SearchSpace space = context.Problem.Space;
    private readonly int kinds = free.All.Length > 1 && (free.Discrete.Length > 1 || context.Problem.Constraints.Length > 0) ? 3 : 2;
    private readonly State state = context.State(() => new State
    {
        Strides = [.. free.All.Select(_ => LongestStride)],
        Phases = [.. free.All.Select(_ => context.Random.NextDouble())],
    });

    internal enum Kind
    {
        Stride,
        Leap,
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

    public void Learn(Move move, bool paid, double value)
    {
        var gene = free.All[move.Index];
        ref var stride = ref state.Strides[move.Index];
        if (move.Kind == Kind.Stride)
        {
            // A stride too short to change anything starts again from the longest, so every scale is tried in turn.
            var shortest = space.Kinds[gene] == VariableKind.Real ? Math.Max(1e-14 * Math.Abs(value) / space.RangeOf(gene), 1e-18) : 0.1 / space.RangeOf(gene);
            stride *= paid ? 1.5 : -0.6;
            stride = Math.Abs(stride) < shortest || Math.Abs(stride) > LongestStride ? Math.CopySign(LongestStride, stride) : stride;
        }
        else if (move.Kind == Kind.Leap && paid)
        {
            stride = StrideAfterLeap;
        }
    }

    private double Stride(int gene, double value, double share)
    {
        var length = share * space.RangeOf(gene);
        if (space.Kinds[gene] != VariableKind.Real)
        {
            return discrete.Neighbour(gene, value, Math.CopySign(Math.Max(1, Math.Floor(Math.Abs(length))), length));
        }

        var ahead = space.Clamp(gene, value + length);
        return ahead != value ? ahead : space.Clamp(gene, value - length);
    }

    private double Leap(int index, double value)
    {
        var gene = free.All[index];
        state.Phases[index] = (state.Phases[index] + GoldenShare) % 1;
        var landing = space.Clamp(gene, space.Lower[gene] + (state.Phases[index] * space.RangeOf(gene)));
        return space.Kinds[gene] == VariableKind.Real || space.Round(gene, landing) != space.Round(gene, value) ? landing : Stride(gene, value, 0);
    }

    /// <summary>Swaps two genes that have the same bounds and different values, or else moves both.</summary>
    private void Trade(int index, Span<double> genes)
    {
        var random = context.Random;
        var partner = random.NextExcept(free.All.Length, index);
        var (one, other) = (free.All[index], free.All[partner]);
        if (space.Lower[one] == space.Lower[other] && space.Upper[one] == space.Upper[other] && genes[one] != genes[other] && random.Chance(0.5))
        {
            (genes[one], genes[other]) = (genes[other], genes[one]);
            return;
        }

        var share = state.Strides[index];
        genes[one] = Stride(one, genes[one], share);
        genes[other] = Stride(other, genes[other], random.Chance(0.5) ? -share : share * random.NextDouble(-2, 2));
    }

    /// <summary>A kind of move, and its gene's place among the free ones.</summary>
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

        [Id(2)]
        public int Turn { get; set; }
    }
}
