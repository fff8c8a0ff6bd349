using System.Runtime.CompilerServices;
using OptCluster.Numerics;
using OptCluster.Problems.Tours;

namespace OptCluster.Algorithms.Eax;

/// <summary>
/// Edge assembly crossover (Nagata and Kobayashi, 1997). A child is parent A with the edges of some AB-cycles traded for parent B's. That
/// may leave several loops; the smallest is then joined to another by the cheapest exchange of two edges, until one is left.
/// A fixed edge is in both parents, so in no cycle, and no join takes it out.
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
            var (before, one, other, after) = (cycle[i == 0 ? ^1 : i - 1], cycle[i], cycle[i + 1], cycle[i + 2 == cycle.Length ? 0 : i + 2]);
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

    private ReadOnlySpan<int> MarkLoop(int start)
    {
        var (size, previous, node) = (0, Child.Beside(start).One, start);
        do
        {
            (loop[size++], isOnLoop[node]) = (node, true);
            (previous, node) = (node, Child.Onward(previous, node));
        }
        while (node != start);

        return loop.AsSpan(0, size);
    }

    /// <summary>For a loop that no neighbour leads out of. Every loop has a changed node, and such a node has an edge that is not fixed.</summary>
    private void ConsiderChangedNodes(ReadOnlySpan<int> members, ref Join best)
    {
        foreach (var (outside, _, _) in Child.Changes)
        {
            foreach (var inside in isOnLoop[outside] ? [] : members)
            {
                Consider(inside, outside, distances.Between(inside, outside), ref best);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Consider(int inside, int outside, double distance, ref Join best)
    {
        var ((inOne, inOther), (outOne, outOther)) = (EdgesAt(inside), EdgesAt(outside));

        // A join is also met from the shorter of its two new edges, so the other may be taken to be no shorter than this one.
        if ((2 * distance) - Math.Max(inOne.Saving, inOther.Saving) - Math.Max(outOne.Saving, outOther.Saving) >= best.Cost)
        {
            return;
        }

        foreach (var (opened, closed) in (ReadOnlySpan<(Edge, Edge)>)[(inOne, outOne), (inOne, outOther), (inOther, outOne), (inOther, outOther)])
        {
            var cost = distance + distances.Between(opened.To, closed.To) - opened.Saving - closed.Saving;
            best = cost < best.Cost ? new Join(cost, inside, opened.To, outside, closed.To) : best;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Edge One, Edge Other) EdgesAt(int node)
    {
        var (one, other) = Child.Beside(node);
        return (new Edge(one, problem.Saving(node, one)), new Edge(other, problem.Saving(node, other)));
    }

    private readonly record struct Edge(int To, double Saving);

    private readonly record struct Join(double Cost, int Inside, int InsideNext, int Outside, int OutsideNext);
}
