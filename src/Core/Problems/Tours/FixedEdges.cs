using System.Runtime.CompilerServices;

namespace OptCluster.Problems.Tours;

/// <summary>The edges that every tour must hold. They form paths that share no node, or else one whole tour.</summary>
internal sealed class FixedEdges(int nodes)
{
    private const int None = -1;

    // Two entries for each node, filled in order: the nodes that fixed edges join it to.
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

        var closesShortLoop = farEnds[one] == other && Count < nodes - 1;
        if (one == other || IsInner(one) || IsInner(other) || closesShortLoop)
        {
            return false;
        }

        AddPartner(one, other);
        AddPartner(other, one);
        var (first, last) = (farEnds[one], farEnds[other]);
        (farEnds[first], farEnds[last]) = (last, first);
        Count++;
        return true;
    }

    public bool AreAllIn(ReadOnlySpan<double> tour)
    {
        if (Count == 0)
        {
            return true;
        }

        var held = 0;
        for (var place = 0; place < tour.Length; place++)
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
            // A path is entered only at an end, unless the fixed edges form a whole tour, which has none.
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

    private void AddPartner(int node, int partner)
    {
        var entry = partners[2 * node] == None ? 2 * node : (2 * node) + 1;
        partners[entry] = partner;
    }

    private bool IsInner(int node) => partners[(2 * node) + 1] != None;
}
