using System.Runtime.CompilerServices;
using OptCluster.Numerics;

namespace OptCluster.Algorithms.Eax;

/// <summary>
/// Divides the edges that two tours do not share into AB-cycles, at random. A cycle is a closed list of nodes whose edges come from
/// tour A and tour B by turns, starting with A.
/// </summary>
internal sealed class AlternatingCycles(int nodes, Rng random)
{
    private const int None = -1;

    // Four slots a node: its unused edges from A, then those from B. A used edge leaves its slot empty.
    private readonly int[] unused = new int[4 * nodes];
    private readonly int[] origins = new int[nodes];
    private readonly int[] path = new int[(2 * nodes) + 1];

    // Two slots a node: where it stands on the path at an even step, and at an odd one.
    private readonly int[] stepOf = [.. Enumerable.Repeat(None, 2 * nodes)];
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
            var ((a1, a2), (b1, b2)) = (a.Beside(node), b.Beside(node));
            var (sharesFirst, sharesSecond) = (a1 == b1 || a1 == b2, a2 == b1 || a2 == b2);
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

    /// <summary>Walks until the origin has no edges left, cutting a cycle off the path whenever it meets itself in step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Walk(int origin)
    {
        var step = 0;
        (path[0], stepOf[2 * origin]) = (origin, 0);
        while (step > 0 || unused[4 * origin] != None || unused[(4 * origin) + 1] != None)
        {
            var node = Take(path[step], step & 1);
            path[++step] = node;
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Take(int node, int parent)
    {
        var slot = (4 * node) + (2 * parent);
        slot += unused[slot] == None ? 1 : unused[slot + 1] == None ? 0 : random.Next(2);
        var other = unused[slot];
        var back = (4 * other) + (2 * parent);
        unused[slot] = unused[unused[back] == node ? back : back + 1] = None;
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
