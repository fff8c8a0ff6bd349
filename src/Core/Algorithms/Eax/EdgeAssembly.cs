using System.Runtime.CompilerServices;
using OptCluster.Numerics;
using OptCluster.Problems.Tours;

namespace OptCluster.Algorithms.Eax;

/// <summary>
/// Edge assembly crossover (Nagata and Kobayashi, 1997). A child is parent A with the edges of some AB-cycles traded
/// for parent B's. That may leave several loops; the smallest is then joined to another by the cheapest exchange of two
/// edges, until one is left. A fixed edge is in both parents, so it is in no cycle, and no join takes it out.
/// </summary>
internal sealed class EdgeAssembly(TourProblem problem, Rng random)
{
    private readonly Distances distances = problem.Distances;
    private readonly NeighbourLists neighbours = problem.Neighbours;
    private readonly LinkedTour donor = new(problem.Nodes);
    private readonly AlternatingCycles cycles = new(problem.Nodes, random);
    private readonly Subtours subtours = new(problem.Nodes);
    private readonly int[] loop = new int[problem.Nodes];
    private readonly bool[] isOnLoop = new bool[problem.Nodes];

    /// <summary>The last child, as changes to parent A.</summary>
    public LinkedTour Child { get; } = new(problem.Nodes);

    /// <summary>Takes two parents, and returns how many AB-cycles they have: none if they are the same tour.</summary>
    public int Pair(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Child.Load(a);
        donor.Load(b);
        subtours.Load(a);
        cycles.Find(Child, donor);
        return cycles.Count;
    }

    /// <summary>Makes the child of one or more distinct cycles, and returns how much shorter than parent A it is.</summary>
    public double Cross(ReadOnlySpan<int> chosenCycles)
    {
        Child.Undo();
        var gain = 0.0;
        foreach (var cycle in chosenCycles)
        {
            gain += Trade(cycles[cycle]);
        }

        subtours.Trace(Child.Changes);
        while (subtours.Count > 1)
        {
            var join = CheapestJoin(subtours.NodeOnSmallest());
            gain += Trade([join.Inside, join.InsideNext, join.OutsideNext, join.Outside]);
            subtours.Join(join.Inside, join.Outside);
        }

        return gain;
    }

    /// <summary>Takes out a closed path's first edge and every second one after it, and puts in the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Trade(ReadOnlySpan<int> cycle)
    {
        var gain = 0.0;
        for (var i = 0; i < cycle.Length; i += 2)
        {
            var before = cycle[i == 0 ? ^1 : i - 1];
            var one = cycle[i];
            var other = cycle[i + 1];
            var after = cycle[i + 2 == cycle.Length ? 0 : i + 2];
            Child.Apply(new Relink(one, other, before));
            Child.Apply(new Relink(other, one, after));
            gain += distances.Between(one, other) - distances.Between(other, after);
        }

        return gain;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Join CheapestJoin(int start)
    {
        var members = MarkLoop(start);
        var best = new Join(double.PositiveInfinity, 0, 0, 0, 0);
        foreach (var inside in members)
        {
            foreach (var (outside, distance) in neighbours.Of(inside))
            {
                if (!isOnLoop[outside])
                {
                    Consider(inside, outside, distance, ref best);
                }
            }
        }

        if (best.Cost == double.PositiveInfinity)
        {
            ConsiderChangedNodes(members, ref best);
        }

        foreach (var member in members)
        {
            isOnLoop[member] = false;
        }

        return best;
    }

    /// <summary>Sets <see cref="isOnLoop"/> for each node of the loop through a node, and returns those nodes.</summary>
    private ReadOnlySpan<int> MarkLoop(int start)
    {
        var size = 0;
        var previous = Child.Beside(start).One;
        var node = start;
        do
        {
            loop[size++] = node;
            isOnLoop[node] = true;
            (previous, node) = (node, Child.Onward(previous, node));
        }
        while (node != start);

        return loop.AsSpan(0, size);
    }

    /// <summary>
    /// The fallback for a loop whose nodes' nearest neighbours offer no join. It always finds one, because each loop
    /// has a changed node, and a changed node has an edge that is not fixed.
    /// </summary>
    private void ConsiderChangedNodes(ReadOnlySpan<int> members, ref Join best)
    {
        foreach (var (outside, _, _) in Child.Changes)
        {
            if (isOnLoop[outside])
            {
                continue;
            }

            foreach (var inside in members)
            {
                Consider(inside, outside, distances.Between(inside, outside), ref best);
            }
        }
    }

    /// <summary>Tries the four joins that link two nodes and remove one edge at each, and keeps the cheapest so far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Consider(int inside, int outside, double distance, ref Join best)
    {
        var (inOne, inOther) = EdgesAt(inside);
        var (outOne, outOther) = EdgesAt(outside);

        // Each join is also tried from the shorter of its two new edges, so assume that the second is no shorter than this one.
        var leastCost = (2 * distance) - Math.Max(inOne.Saving, inOther.Saving) - Math.Max(outOne.Saving, outOther.Saving);
        if (leastCost >= best.Cost)
        {
            return;
        }

        ReadOnlySpan<(Edge, Edge)> removals = [(inOne, outOne), (inOne, outOther), (inOther, outOne), (inOther, outOther)];
        foreach (var (insideEdge, outsideEdge) in removals)
        {
            var cost = distance + distances.Between(insideEdge.To, outsideEdge.To) - insideEdge.Saving - outsideEdge.Saving;
            if (cost < best.Cost)
            {
                best = new Join(cost, inside, insideEdge.To, outside, outsideEdge.To);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Edge One, Edge Other) EdgesAt(int node)
    {
        var (one, other) = Child.Beside(node);
        return (new Edge(one, problem.Saving(node, one)), new Edge(other, problem.Saving(node, other)));
    }

    private readonly record struct Edge(int To, double Saving);

    /// <summary>
    /// Joins two loops. The edges Inside–InsideNext and Outside–OutsideNext are replaced by Inside–Outside and
    /// InsideNext–OutsideNext.
    /// </summary>
    private readonly record struct Join(double Cost, int Inside, int InsideNext, int Outside, int OutsideNext);
}
