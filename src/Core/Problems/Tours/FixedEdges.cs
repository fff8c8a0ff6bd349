using System.Runtime.CompilerServices;

namespace OptCluster.Problems.Tours;

/// <summary>The edges that every tour must hold. They form paths that share no node, or else one whole tour.</summary>
internal sealed class FixedEdges(int nodes)
{
    private const int None = -1;

    private readonly int[] partners = [.. Enumerable.Repeat(None, 2 * nodes)];

    // For a node at the end of a path, the path's other end.
    private readonly int[] farEnds = [.. Enumerable.Range(0, nodes)];

    public int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Holds(int one, int other) => Count > 0 && (partners[2 * one] == other || partners[(2 * one) + 1] == other);

    /// <summary>Returns false if no tour could hold this edge together with the earlier ones.</summary>
    public bool TryAdd(int one, int other)
    {
        if (Holds(one, other))
        {
            return true;
        }

        if (one == other || IsInner(one) || IsInner(other) || (farEnds[one] == other && Count < nodes - 1))
        {
            return false;
        }

        partners[(2 * one) + (partners[2 * one] == None ? 0 : 1)] = other;
        partners[(2 * other) + (partners[2 * other] == None ? 0 : 1)] = one;
        var (first, last) = (farEnds[one], farEnds[other]);
        (farEnds[first], farEnds[last]) = (last, first);
        Count++;
        return true;
    }

    public bool AreAllIn(ReadOnlySpan<double> tour)
    {
        var held = 0;
        for (var place = 0; place < tour.Length && Count > 0; place++)
        {
            held += Holds((int)tour[place], (int)tour[(place + 1) % tour.Length]) ? 1 : 0;
        }

        return held >= Count;
    }

    /// <summary>Copies a tour, putting each path whole at the place where the first of its two ends stood.</summary>
    public void Impose(ReadOnlySpan<double> tour, Span<int> mended, Span<bool> placed)
    {
        placed.Clear();
        var filled = 0;
        foreach (var gene in tour)
        {
            var node = IsInner((int)gene) && Count < nodes ? None : (int)gene;
            while (node != None && !placed[node])
            {
                placed[node] = true;
                mended[filled++] = node;
                var partner = partners[2 * node];
                node = partner != None && !placed[partner] ? partner : partners[(2 * node) + 1];
            }
        }
    }

    private bool IsInner(int node) => partners[(2 * node) + 1] != None;
}
