using System.Runtime.CompilerServices;

namespace OptCluster.Problems.Tours;

internal readonly record struct Neighbour(int Node, double Distance);

/// <summary>
/// For each node, the few others that a good tour is likely to join it to, nearest first. Where there are coordinates they
/// include the nearest in each quadrant, since in a clustered instance the nearest alone never lead out of the cluster.
/// </summary>
internal sealed class NeighbourLists
{
    private const int Longest = 10;

    private readonly Neighbour[] lists;
    private readonly int length;

    public NeighbourLists(Distances distances)
    {
        length = Math.Min(Longest, distances.Count - 1);
        lists = new Neighbour[distances.Count * length];
        var tree = distances.IsTabulated ? null : new SiteTree(distances.Sites);
        var nearest = new Shortlist(length);
        for (var node = 0; node < distances.Count; node++)
        {
            nearest.Clear();
            var candidates = tree is null ? Enumerable.Range(0, distances.Count) : Around(node, tree);
            foreach (var other in candidates)
            {
                if (other != node)
                {
                    nearest.Offer(other, distances.Between(node, other));
                }
            }

            nearest.Entries.CopyTo(lists.AsSpan(node * length));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Neighbour> Of(int node) => lists.AsSpan(node * length, length);

    /// <summary>The nearest node in each quadrant, and then the nearest in any direction until the list is full.</summary>
    private List<int> Around(int node, SiteTree tree)
    {
        List<int> chosen = new(length);
        foreach (var quadrant in (ReadOnlySpan<int?>)[0, 1, 2, 3, null])
        {
            var nearest = new Shortlist(quadrant is null ? length : 1);
            tree.Search(node, quadrant, nearest);
            foreach (var (other, _) in nearest.Entries)
            {
                if (chosen.Count < length && !chosen.Contains(other))
                {
                    chosen.Add(other);
                }
            }
        }

        return chosen;
    }
}
