using System.Runtime.CompilerServices;
using OptCluster.Problems.Tours;

namespace OptCluster.Operators.Tours;

/// <summary>A tour as an array with its inverse. It can be read in either direction: 1 is forward and −1 is backward.</summary>
internal sealed class ArrayTour(TourProblem problem)
{
    private readonly int[] order = new int[problem.Nodes];
    private readonly int[] places = new int[problem.Nodes];
    private readonly bool[] placed = new bool[problem.Nodes];

    public ReadOnlySpan<int> Order => order;

    /// <summary>Takes any permutation, and puts the fixed edges into it.</summary>
    public void Load(ReadOnlySpan<double> genes)
    {
        problem.FixedEdges.Impose(genes, order, placed);
        for (var place = 0; place < order.Length; place++)
        {
            places[order[place]] = place;
        }
    }

    /// <summary>
    /// Writes the tour from node 0 toward the lower of its two neighbours, so that equal tours have equal genes and lengths.
    /// </summary>
    public void Store(Span<double> genes)
    {
        var direction = After(0, 1) < After(0, -1) ? 1 : -1;
        var place = places[0];
        foreach (ref var gene in genes)
        {
            gene = order[place];
            place = Wrap(place + direction);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int After(int node, int direction) => order[Wrap(places[node] + direction)];

    /// <summary>How many edges lead from one node to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Steps(int from, int to, int direction) => Wrap((places[to] - places[from]) * direction);

    /// <summary>
    /// Reverses the path from <paramref name="first"/> to <paramref name="last"/>. Of the two such paths, it is the one that
    /// leads away from <paramref name="before"/>, a neighbour of the first node.
    /// </summary>
    public void Flip(int before, int first, int last)
    {
        var (left, right) = After(before, 1) == first ? (places[first], places[last]) : (places[last], places[first]);
        var length = Wrap(right - left) + 1;
        if (2 * length > order.Length)
        {
            // Reversing the rest of the tour gives the same cycle, with fewer swaps.
            (left, right) = (Wrap(right + 1), Wrap(left - 1));
            length = order.Length - length;
        }

        for (var swaps = length / 2; swaps > 0; swaps--)
        {
            var (one, other) = (order[left], order[right]);
            order[left] = other;
            places[other] = left;
            order[right] = one;
            places[one] = right;
            left = Wrap(left + 1);
            right = Wrap(right - 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Wrap(int place) =>
        place < 0 ? place + order.Length
        : place >= order.Length ? place - order.Length
        : place;
}
