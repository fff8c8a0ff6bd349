using System.Runtime.CompilerServices;
using OptCluster.Numerics;

namespace OptCluster.Algorithms.Eax;

/// <summary>
/// Divides the edges that two tours do not share into AB-cycles, at random. A cycle is a closed list of nodes whose
/// edges come from tour A and tour B by turns, starting with A.
/// </summary>
internal sealed class AlternatingCycles(int nodes, Rng random)
{
    private const int None = -1;

    // Each node has four slots: two for its unused edges from A, then two for those from B. A used edge's slot holds None.
    private readonly int[] unused = new int[4 * nodes];
    private readonly int[] origins = new int[nodes];
    private readonly int[] path = new int[(2 * nodes) + 1];

    // Each node has two slots: the even step and the odd step at which the path visits it, or None.
    private readonly int[] stepOf = [.. Enumerable.Repeat(None, 2 * nodes)];

    // The nodes of all cycles, one cycle after another, and the index at which each cycle starts.
    private readonly int[] members = new int[2 * nodes];
    private readonly int[] starts = new int[nodes + 1];

    public int Count { get; private set; }

    public ReadOnlySpan<int> this[int cycle] => members.AsSpan(starts[cycle]..starts[cycle + 1]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Find(LinkedTour a, LinkedTour b)
    {
        var differing = 0;
        for (var node = 0; node < nodes; node++)
        {
            var (a1, a2) = a.Beside(node);
            var (b1, b2) = b.Beside(node);
            var sharesFirst = a1 == b1 || a1 == b2;
            var sharesSecond = a2 == b1 || a2 == b2;
            if (!(sharesFirst && sharesSecond))
            {
                origins[differing++] = node;
                unused[4 * node] = sharesFirst ? None : a1;
                unused[(4 * node) + 1] = sharesSecond ? None : a2;
                unused[(4 * node) + 2] = b1 == a1 || b1 == a2 ? None : b1;
                unused[(4 * node) + 3] = b2 == a1 || b2 == a2 ? None : b2;
            }
        }

        Count = 0;
        random.Shuffle(origins.AsSpan(0, differing));
        foreach (var origin in origins.AsSpan(0, differing))
        {
            Walk(origin);
        }
    }

    /// <summary>
    /// Follows edges of A and B by turns until the origin has none left. When the path returns to a node after an even
    /// number of steps, those steps are cut off as a cycle.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Walk(int origin)
    {
        var step = 0;
        path[0] = origin;
        stepOf[2 * origin] = 0;
        while (step > 0 || unused[4 * origin] != None || unused[(4 * origin) + 1] != None)
        {
            var node = TakeEdge(path[step], parent: step & 1);
            step++;
            path[step] = node;
            ref var earlier = ref stepOf[(2 * node) + (step & 1)];
            if (earlier == None)
            {
                earlier = step;
            }
            else
            {
                CutOff(earlier, step);
                step = earlier;
            }
        }

        stepOf[2 * origin] = None;
    }

    /// <summary>Uses up one of a node's edges from a parent (0 for A, 1 for B), and returns the node at its other end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TakeEdge(int node, int parent)
    {
        var slot = (4 * node) + (2 * parent);
        if (unused[slot] == None)
        {
            slot++;
        }
        else if (unused[slot + 1] != None)
        {
            slot += random.Next(2);
        }

        var other = unused[slot];
        var otherSlots = (4 * other) + (2 * parent);
        var returnSlot = unused[otherSlots] == node ? otherSlots : otherSlots + 1;
        unused[returnSlot] = None;
        unused[slot] = None;
        return other;
    }

    private void CutOff(int first, int last)
    {
        // An odd step leaves by an edge of B, so such a cycle is listed from its second node.
        path.AsSpan(first + (first & 1), last - first).CopyTo(members.AsSpan(starts[Count]));
        starts[Count + 1] = starts[Count] + last - first;
        Count++;
        for (var step = first + 1; step < last; step++)
        {
            stepOf[(2 * path[step]) + (step & 1)] = None;
        }
    }
}
