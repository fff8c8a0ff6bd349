using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OptCluster.Algorithms.Eax;

/// <summary>One end of an edge, moved: a node that was joined to one neighbour is now joined to another.</summary>
internal readonly record struct Relink(int Node, int From, int To);

/// <summary>
/// A tour as each node's two neighbours. A change takes time in proportion to the edges changed, and can be undone or redone.
/// </summary>
internal sealed class LinkedTour(int nodes)
{
    private readonly int[] links = new int[2 * nodes];
    private readonly List<Relink> changes = [];

    /// <summary>What has been done since the tour was loaded.</summary>
    public ReadOnlySpan<Relink> Changes => CollectionsMarshal.AsSpan(changes);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<double> genes)
    {
        changes.Clear();
        var previous = (int)genes[^1];
        foreach (var gene in genes)
        {
            var node = (int)gene;
            links[2 * node] = previous;
            links[(2 * previous) + 1] = node;
            previous = node;
        }
    }

    /// <summary>
    /// Writes the tour from node 0 toward the lower of its two neighbours, so that equal tours have equal genes and lengths.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Store(Span<double> genes)
    {
        var previous = Math.Max(links[0], links[1]);
        var node = 0;
        foreach (ref var gene in genes)
        {
            gene = node;
            (previous, node) = (node, Onward(previous, node));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int One, int Other) Beside(int node) => (links[2 * node], links[(2 * node) + 1]);

    /// <summary>The neighbour of <paramref name="node"/> that is not <paramref name="previous"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Onward(int previous, int node) => links[2 * node] + links[(2 * node) + 1] - previous;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply(Relink change)
    {
        changes.Add(change);
        Replace(change.Node, change.From, change.To);
    }

    public void Undo()
    {
        for (var i = changes.Count - 1; i >= 0; i--)
        {
            Replace(changes[i].Node, changes[i].To, changes[i].From);
        }

        changes.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Replace(int node, int from, int to) => links[(2 * node) + (links[2 * node] == from ? 0 : 1)] = to;
}
