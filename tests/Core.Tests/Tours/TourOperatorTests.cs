using CsCheck;
using OptCluster.Algorithms.Eax;
using OptCluster.Numerics;
using OptCluster.Operators.Tours;
using OptCluster.Problems.Tours;
using OptCluster.Tests.Formulas;
using static OptCluster.Tests.Tours.Instances;

namespace OptCluster.Tests.Tours;

public sealed class TourOperatorTests
{
    // Small grids give coincident points and ties; clusters give loops that no neighbour leads out of.
    private static readonly Gen<(TourProblem Problem, Rng Random)> Problems =
        from nodes in Gen.Int[1, 70]
        from seed in Gen.Long
        from side in Gen.OneOf(1, 4, 1000)
        from clusters in Gen.Int[1, 4]
        from fixedEdges in Gen.OneOf(Gen.Const(0), Gen.Int[0, nodes < 3 ? 0 : nodes])
        from isExact in Gen.Bool
        select (Parse(Scattered(nodes, seed, side, clusters, fixedEdges), isExact), new Rng(seed));

    [Fact]
    public void Neighbour_lists_are_in_order_and_start_with_the_nearest_node() => Problems.ForSeededSamples(
        100,
        (problem, _) => Assert.All(Enumerable.Range(0, problem.Nodes), node =>
        {
            var nearest = Enumerable.Range(0, problem.Nodes)
                .Where(other => other != node)
                .Select(other => problem.Distances.Between(node, other))
                .Order();
            var listed = problem.Neighbours.Of(node).ToArray();
            Assert.Equal(nearest.Take(6), listed.Take(6).Select(neighbour => neighbour.Distance));
            Assert.Equal(Math.Min(10, problem.Nodes - 1), listed.DistinctBy(neighbour => neighbour.Node).Count());
        }));

    [Theory]
    [InlineData(3)]
    [InlineData(int.MaxValue)]
    public void Local_search_keeps_a_tour_valid_and_never_lengthens_it(int longestSegment) => Problems.ForSeededSamples(
        300,
        (problem, random) =>
        {
            var tour = WithFixedEdges(problem, random);
            var before = problem.LengthOf(tour);
            new TourImprover(problem, longestSegment).Improve(tour);
            AssertValid(problem, tour);
            Assert.InRange(problem.LengthOf(tour), 0, before + 1e-6);
        });

    [Fact]
    public void Or_opt_moves_a_node_that_two_opt_cannot()
    {
        // Every 2-opt move on 1 2 3 4 5 6 adds an edge of 9, but moving node 2 to between 4 and 5 trades 3 + 3 + 3 for 2 + 2 + 2.
        var problem = Parse(
            "DIMENSION: 6\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n" +
            "3 2 9 9 1 3 2 2 9 1 9 9 3 9 1");
        double[] tour = [0, 1, 2, 3, 4, 5];

        new TourImprover(problem, longestSegment: 0).Improve(tour);
        Assert.Equal([0, 1, 2, 3, 4, 5], tour);
        new TourImprover(problem, longestSegment: 1).Improve(tour);
        Assert.Equal([0, 2, 3, 1, 4, 5], tour);
    }

    [Fact]
    public void Two_separate_reversals_give_two_cycles_and_a_child_for_each()
    {
        var assembly = new EdgeAssembly(Parse(Scattered(10, 1)), new Rng(1));
        string ChildOf(int cycle)
        {
            var child = new double[10];
            assembly.Cross([cycle]);
            assembly.Child.Store(child);
            return string.Concat(child);
        }

        Assert.Equal(2, assembly.Pair([0, 1, 2, 3, 4, 5, 6, 7, 8, 9], [0, 3, 2, 1, 4, 5, 8, 7, 6, 9]));
        Assert.Equal(["0123458769", "0321456789"], new[] { ChildOf(0), ChildOf(1) }.Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Every_child_is_a_tour_whose_gain_and_entropy_are_right() => Problems.ForSeededSamples(
        300,
        (problem, random) =>
        {
            var tours = problem.NewPopulation(2);
            WithFixedEdges(problem, random).CopyTo(tours.GenesOf(0));
            WithFixedEdges(problem, random).CopyTo(tours.GenesOf(1));
            new TourImprover(problem, 3).Improve(tours.GenesOf(random.Next(2)));
            var assembly = new EdgeAssembly(problem, random);
            var counts = new EdgeCounts(problem.Nodes);
            var child = new double[problem.Nodes];
            double[] a = [.. tours.GenesOf(0)], b = [.. tours.GenesOf(1)];
            counts.Recount(tours);
            var cycles = assembly.Pair(a, b);
            for (var taken = 1; taken <= cycles; taken++)
            {
                var gain = assembly.Cross([.. Enumerable.Range(0, taken)]);
                assembly.Child.Store(child);
                AssertValid(problem, child);
                Assert.Equal(problem.LengthOf(a) - problem.LengthOf(child), gain, 1e-6);

                // Of two tours, an edge in one adds ½ ln 2 to the entropy, and an edge in both adds nothing.
                Assert.Equal(
                    Math.Log(2) * (EdgesOnlyIn(child, b) - EdgesOnlyIn(a, b)),
                    counts.EntropyChangeOf(assembly.Child.Changes),
                    1e-9);
            }

            Assert.Equal(0, EdgesOnlyIn(cycles == 0 ? a : child, b));
        });

    private static int EdgesOnlyIn(double[] tour, double[] other) => Edges(tour).Except(Edges(other)).Count();

    private static IEnumerable<(double, double)> Edges(double[] tour) =>
        tour.Zip([.. tour[1..], tour[0]], (one, next) => (Math.Min(one, next), Math.Max(one, next)));

    private static double[] WithFixedEdges(TourProblem problem, Rng random)
    {
        var (genes, tour) = (RandomTour(problem, random), new ArrayTour(problem));
        tour.Load(genes);
        tour.Store(genes);
        return genes;
    }
}
