using System.Runtime.CompilerServices;

namespace OptCluster.Algorithms.Eax;

/// <summary>
/// Tracks the closed loops into which a parent falls when some of its edges are replaced. It keeps the segments between
/// the cuts as disjoint sets, so its cost depends on the number of cuts and not on the length of the tour.
/// </summary>
internal sealed class Subtours(int nodes)
{
    private readonly int[] order = new int[nodes];
    private readonly int[] places = new int[nodes];

    // The place at which each segment starts. The last segment wraps round the end of the order.
    private readonly int[] starts = new int[nodes];

    // The disjoint sets. A segment's leaders lead to the root of its set, and a root's size counts its loop's nodes.
    private readonly int[] leaders = new int[nodes];
    private readonly int[] sizes = new int[nodes];
    private int segments;

    public int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<double> parent)
    {
        for (var place = 0; place < parent.Length; place++)
        {
            order[place] = (int)parent[place];
            places[order[place]] = place;
        }
    }

    /// <summary>Finds the loops after changes that take out edges of the parent, each listed from both its ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Trace(ReadOnlySpan<Relink> changes)
    {
        segments = 0;
        foreach (var (node, from, _) in changes)
        {
            // A segment starts at the later end of each removed edge.
            var gap = places[node] - places[from];
            if (gap == 1 || gap == 1 - nodes)
            {
                starts[segments++] = places[node];
            }
        }

        starts.AsSpan(0, segments).Sort();
        for (var segment = 0; segment < segments; segment++)
        {
            leaders[segment] = segment;
            var end = segment + 1 < segments ? starts[segment + 1] : starts[0] + nodes;
            sizes[segment] = end - starts[segment];
        }

        Count = segments;
        foreach (var (node, _, to) in changes)
        {
            if (node < to)
            {
                Join(node, to);
            }
        }
    }

    /// <summary>Notes that two nodes now lie on one loop.</summary>
    public void Join(int one, int other)
    {
        var (kept, absorbed) = (LoopOf(one), LoopOf(other));
        if (kept != absorbed)
        {
            leaders[absorbed] = kept;
            sizes[kept] += sizes[absorbed];
            Count--;
        }
    }

    public int NodeOnSmallest()
    {
        var smallest = 0;
        var leastSize = int.MaxValue;
        for (var segment = 0; segment < segments; segment++)
        {
            if (leaders[segment] == segment && sizes[segment] < leastSize)
            {
                smallest = segment;
                leastSize = sizes[segment];
            }
        }

        return order[starts[smallest]];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int LoopOf(int node)
    {
        // A binary search for the last segment that starts at or before the node.
        var place = places[node];
        var segment = 0;
        for (var length = segments; length > 1; length -= length / 2)
        {
            segment += starts[segment + (length / 2)] <= place ? length / 2 : 0;
        }

        if (place < starts[0])
        {
            segment = segments - 1;
        }

        // Find the root of the segment's set, halving the path on the way.
        while (leaders[segment] != segment)
        {
            var grandparent = leaders[leaders[segment]];
            leaders[segment] = grandparent;
            segment = grandparent;
        }

        return segment;
    }
}
