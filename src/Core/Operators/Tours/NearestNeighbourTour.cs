using OptCluster.Numerics;
using OptCluster.Problems.Tours;

namespace OptCluster.Operators.Tours;

/// <summary>
/// Builds a tour from a random node by always going to the nearest unvisited one. It sometimes skips one, so that tours differ.
/// </summary>
internal sealed class NearestNeighbourTour(TourProblem problem, Rng random)
{
    private const double SkipChance = 0.2;

    // The visited nodes come first, in their order.
    private readonly int[] order = new int[problem.Nodes];
    private readonly int[] places = new int[problem.Nodes];

    public void Build(Span<double> genes)
    {
        for (var node = 0; node < order.Length; node++)
        {
            order[node] = node;
            places[node] = node;
        }

        for (var visited = 0; visited < order.Length; visited++)
        {
            var next = visited == 0 ? random.Next(order.Length) : Choose(order[visited - 1], visited);
            MoveTo(next, visited);
            genes[visited] = next;
        }
    }

    /// <summary>Swaps a node with the one at a place in the order.</summary>
    private void MoveTo(int node, int place)
    {
        var displaced = order[place];
        var vacated = places[node];
        order[vacated] = displaced;
        places[displaced] = vacated;
        order[place] = node;
        places[node] = place;
    }

    private int Choose(int from, int visited)
    {
        int? chosen = null;
        foreach (var (node, _) in problem.Neighbours.Of(from))
        {
            if (places[node] >= visited)
            {
                chosen = node;
                if (!random.Chance(SkipChance))
                {
                    break;
                }
            }
        }

        return chosen ?? Nearest(from, order.AsSpan(visited));
    }

    private int Nearest(int from, ReadOnlySpan<int> nodes)
    {
        var nearest = nodes[0];
        var least = double.PositiveInfinity;
        foreach (var node in nodes)
        {
            var distance = problem.Distances.Between(from, node);
            if (distance < least)
            {
                nearest = node;
                least = distance;
            }
        }

        return nearest;
    }
}
