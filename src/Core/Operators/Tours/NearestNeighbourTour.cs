using OptCluster.Numerics;
using OptCluster.Problems.Tours;

namespace OptCluster.Operators.Tours;

/// <summary>Goes from a random node ever on to the nearest unvisited one, but passes one over now and then, so that tours differ.</summary>
internal sealed class NearestNeighbourTour(TourProblem problem, Rng random)
{
    private const double PassChance = 0.2;

    // The visited nodes come first, in their order.
    private readonly int[] order = new int[problem.Nodes];
    private readonly int[] places = new int[problem.Nodes];

    public void Build(Span<double> genes)
    {
        for (var node = 0; node < order.Length; node++)
        {
            order[node] = places[node] = node;
        }

        for (var visited = 0; visited < order.Length; visited++)
        {
            var next = visited == 0 ? random.Next(order.Length) : Choose(order[visited - 1], visited);
            var (displaced, vacated) = (order[visited], places[next]);
            (order[vacated], places[displaced]) = (displaced, vacated);
            (order[visited], places[next]) = (next, visited);
            genes[visited] = next;
        }
    }

    private int Choose(int from, int visited)
    {
        int? chosen = null;
        foreach (var (node, _) in problem.Neighbours.Of(from))
        {
            if (places[node] >= visited)
            {
                chosen = node;
                if (!random.Chance(PassChance))
                {
                    break;
                }
            }
        }

        return chosen ?? Nearest(from, order.AsSpan(visited));
    }

    private int Nearest(int from, ReadOnlySpan<int> nodes)
    {
        var (nearest, least) = (nodes[0], double.PositiveInfinity);
        foreach (var node in nodes)
        {
            if (problem.Distances.Between(from, node) is var distance && distance < least)
            {
                (nearest, least) = (node, distance);
            }
        }

        return nearest;
    }
}
