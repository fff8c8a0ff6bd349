using System.Runtime.InteropServices;
using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Problems.Tours;
using OptCluster.Search;

namespace OptCluster.Algorithms.Eax;

/// <summary>
/// Makes children from two members, and replaces the first member by the child that saves the most length for the edge
/// entropy that the population would lose (Nagata and Kobayashi, 2013). Each child counts as an evaluation.
/// </summary>
internal sealed class Mating(TourProblem problem, Population members, BestPoint champion, Rng random)
{
    // A child that loses no entropy is ranked by its gain alone, above all that lose some.
    private const double LeastEntropyLoss = 1e-9;

    private readonly EdgeAssembly assembly = new(problem, random);
    private readonly EdgeCounts edgeCounts = new(problem.Nodes);
    private readonly Population newcomer = problem.NewPopulation(1);
    private readonly List<Relink> bestChanges = [];
    private readonly int[] cycles = new int[problem.Nodes];

    /// <summary>To be called when anything else has changed the members.</summary>
    public void Recount() => edgeCounts.Recount(members);

    /// <summary>
    /// Each child takes one AB-cycle, or several with <paramref name="mixesCycles"/>. Returns whether the member was replaced.
    /// </summary>
    public bool Mate(int member, int partner, int children, bool mixesCycles, IEvaluator evaluator)
    {
        var count = FindCycles(member, partner);
        var length = members.FitnessOf(member).Objective;
        var partnerGain = length - members.FitnessOf(partner).Objective;
        var bestWorth = 0.0;
        bestChanges.Clear();

        // With one cycle the only child would be the partner again.
        var mostChildren = mixesCycles ? count * (count - 1) : count;
        var brood = count < 2 ? 0 : Math.Min(children, mostChildren);
        for (var child = 0; child < brood && evaluator.TryCharge(1); child++)
        {
            var gain = assembly.Cross(mixesCycles ? DrawSeveral(count) : cycles.AsSpan(child, 1));

            // A child as long as the partner is most likely its copy.
            var tolerance = problem.Distances.RoundingTolerance;
            if (gain <= tolerance || Math.Abs(gain - partnerGain) <= tolerance)
            {
                continue;
            }

            if (length - gain < champion.Standing.Objective - problem.Distances.RoundingTolerance)
            {
                OfferAsChampion(evaluator);
            }

            var worth = gain / Math.Max(LeastEntropyLoss, -edgeCounts.EntropyChangeOf(assembly.Child.Changes));
            if (worth > bestWorth)
            {
                bestWorth = worth;
                bestChanges.Clear();
                bestChanges.AddRange(assembly.Child.Changes);
            }
        }

        if (bestChanges.Count > 0)
        {
            Replace(member);
        }

        return bestChanges.Count > 0;
    }

    /// <summary>Finds the AB-cycles of two members, lists them in random order, and returns how many there are.</summary>
    private int FindCycles(int member, int partner)
    {
        var count = assembly.Pair(members.GenesOf(member), members.GenesOf(partner));
        for (var cycle = 0; cycle < count; cycle++)
        {
            cycles[cycle] = cycle;
        }

        random.Shuffle(cycles.AsSpan(0, count));
        return count;
    }

    private Span<int> DrawSeveral(int count)
    {
        random.Shuffle(cycles.AsSpan(0, count));
        return cycles.AsSpan(0, 1 + random.Next(count - 1));
    }

    private void OfferAsChampion(IEvaluator evaluator)
    {
        StoreChild(newcomer, 0);
        champion.Offer(newcomer, 0, 1);
        evaluator.Offer(newcomer, 0);
    }

    private void Replace(int member)
    {
        assembly.Child.Undo();
        foreach (var change in bestChanges)
        {
            assembly.Child.Apply(change);
        }

        edgeCounts.Record(CollectionsMarshal.AsSpan(bestChanges));
        StoreChild(members, member);
    }

    // The length is summed afresh, so that rounding errors in the gains never add up.
    private void StoreChild(Population tours, int member)
    {
        assembly.Child.Store(tours.GenesOf(member));
        var score = tours.ScoreOf(member);
        score.Violation = 0;
        score.Objectives[0] = problem.LengthOf(tours.GenesOf(member));
    }
}
