using System.Runtime.CompilerServices;
using OptCluster.Problems.Tours;

namespace OptCluster.Operators.Tours;

/// <summary>
/// Local search on neighbour lists, by 2-opt (Croes, 1958) and by moving a segment elsewhere, either way round. With segments
/// of up to three nodes that is Or-opt (Or, 1976); with any length it is 3-opt (Lin, 1965). As in Lin and Kernighan's notation,
/// a move takes out the edges t1–t2, t3–t4 and perhaps t5–t6, and puts in t2–t3, t4–t5 and one back to t1. The result always
/// holds the fixed edges.
/// </summary>
internal sealed class TourImprover(TourProblem problem, int longestSegment)
{
    private readonly Distances distances = problem.Distances;
    private readonly NeighbourLists neighbours = problem.Neighbours;
    private readonly ArrayTour tour = new(problem);

    // Only nodes whose edges have changed are looked at again.
    private readonly Queue<int> waiting = new(problem.Nodes);
    private readonly bool[] isWaiting = new bool[problem.Nodes];

    public void Improve(Span<double> genes)
    {
        tour.Load(genes);
        foreach (var node in tour.Order)
        {
            Enqueue(node);
        }

        while (waiting.TryDequeue(out var node))
        {
            isWaiting[node] = false;
            if (!TryMove(node, direction: 1))
            {
                TryMove(node, direction: -1);
            }
        }

        tour.Store(genes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryMove(int t2, int direction)
    {
        var t1 = tour.After(t2, -direction);
        var saved = problem.Saving(t1, t2);
        foreach (var (t3, added) in neighbours.Of(t2))
        {
            if (added >= saved)
            {
                break;
            }

            if (t3 == tour.After(t2, direction))
            {
                continue;
            }

            var gain = saved - added;
            if (TryFlipping(t1, t2, t3, gain, direction) || TryLooping(t1, t2, t3, gain, direction))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>With t4 before t3, the tour can be closed at once, which is 2-opt, or after one more flip.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryFlipping(int t1, int t2, int t3, double gain, int direction)
    {
        var t4 = tour.After(t3, -direction);
        gain += problem.Saving(t3, t4);
        if (gain - distances.Between(t4, t1) > distances.RoundingTolerance)
        {
            Flip(t1, t2, t4, t3);
            return true;
        }

        foreach (var (t5, added) in neighbours.Of(t4))
        {
            if (added >= gain)
            {
                break;
            }

            var isInside = tour.Steps(t2, t5, direction) < tour.Steps(t2, t4, direction);
            var t6 = tour.After(t5, isInside ? direction : -direction);
            var segment = isInside ? tour.Steps(t1, t5, direction) : tour.Steps(t3, t5, direction);
            if (t5 != t1 && t6 != t4 && segment <= longestSegment && IsShorterOnceClosed(gain - added, t5, t6, t1))
            {
                Flip(t1, t2, t4, t3);
                Flip(t1, t4, t6, t5);
                return true;
            }
        }

        return false;
    }

    /// <summary>With t4 after t3, the nodes from t2 to t3 form a loop, which t5–t6 must open.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryLooping(int t1, int t2, int t3, double gain, int direction)
    {
        var t4 = tour.After(t3, direction);
        gain += problem.Saving(t3, t4);
        var loop = tour.Steps(t2, t3, direction) + 1;
        var outside = distances.Count - loop;
        foreach (var (t5, added) in neighbours.Of(t4))
        {
            if (added >= gain)
            {
                break;
            }

            // Opening the loop after t5 cuts the tour into three segments: the head, the rest of the loop, and the outside.
            var head = tour.Steps(t2, t5, direction) + 1;
            var (before, after) = (tour.After(t5, -direction), tour.After(t5, direction));
            if (head < loop
                && Math.Min(outside, Math.Min(head, loop - head)) <= longestSegment
                && IsShorterOnceClosed(gain - added, t5, after, t1))
            {
                Flip(t1, t2, t3, t4);
                Flip(t1, t3, after, t5);
                Flip(t3, t5, t2, t4);
                return true;
            }

            if (head > 1 && head < loop && outside <= longestSegment && IsShorterOnceClosed(gain - added, t5, before, t1))
            {
                Flip(t1, t2, before, t5);
                Flip(t2, t5, t3, t4);
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether the tour is shorter once t5–t6 is taken out and t6–t1 closes it, given the gain so far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsShorterOnceClosed(double gain, int t5, int t6, int t1) =>
        gain + problem.Saving(t5, t6) - distances.Between(t6, t1) > distances.RoundingTolerance;

    private void Flip(int before, int first, int last, int after)
    {
        tour.Flip(before, first, last);
        Enqueue(before);
        Enqueue(first);
        Enqueue(last);
        Enqueue(after);
    }

    private void Enqueue(int node)
    {
        if (!isWaiting[node])
        {
            isWaiting[node] = true;
            waiting.Enqueue(node);
        }
    }
}
