using OptCluster.Algorithms.Made;
using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Running;

namespace OptCluster.Tests.Algorithms;

public sealed class MadeTests
{
    [Fact]
    public void Neighbours_wrap_around_the_torus_unless_a_halo_lies_there()
    {
        var lattice = new Lattice { Agents = Populations.WithObjectives(9, 8, 5, 7, 6, 1, 4, 3, 2), Columns = 3 };

        Assert.Equal(
            [4, 3, 1, 1, 1, 2, 2, 2, 1],
            Enumerable.Range(0, 9).Select(agent => lattice.BestNeighbour(agent).Fitness.Objective));

        lattice.Halo = Populations.WithObjectives(20, 0, 20, 20, 20, -1);

        Assert.Equal(
            [5, 0, 1, 1, 1, 2, 2, 2, -1],
            Enumerable.Range(0, 9).Select(agent => lattice.BestNeighbour(agent).Fitness.Objective));
    }

    [Fact]
    public void A_reversed_segment_keeps_each_genes_place_between_its_bounds()
    {
        var space = new SearchSpace([Variable.Reals("a", 2, 0, 1), Variable.Real("b", 0, 10), Variable.Real("c", 100, 200)]);
        var loser = new double[4];

        new Occupation(space, new Rng(1)).ReverseSegment([0.1, 0.25, 7, 150], loser, 1, 3);

        Assert.Equal([0.1, 0.5, 7, 125], loser);
    }

    [Fact]
    public void A_loser_lands_uniformly_around_the_winner_and_within_bounds()
    {
        double[] winner = [.. Enumerable.Repeat(4.0, 10_000)], loser = [.. Enumerable.Repeat(2.0, 10_000)];

        new Occupation(new SearchSpace([Variable.Reals("x", 10_000, 0, 5)]), new Rng(1)).Surround(winner, loser);

        Assert.Equal(2, loser.Min(), 0.01);
        Assert.Equal(0.5, loser.Count(gene => gene < 4) / 10_000.0, 0.02);
        Assert.Equal(0.25, loser.Count(gene => gene == 5) / 10_000.0, 0.02);
    }

    [Fact]
    public void Any_two_columns_of_the_orthogonal_array_show_each_pair_of_parents_twice()
    {
        var crossover = new OrthogonalCrossover(7, new Rng(1));
        crossover.Draw();
        List<double[]> rows = [new double[7]];
        for (var child = 0; child < OrthogonalCrossover.Rows; child++)
        {
            rows.Add(new double[7]);
            crossover.Mix(child, [1, 1, 1, 1, 1, 1, 1], rows[^1]);
        }

        Assert.All(
            from first in Enumerable.Range(0, 7)
            from second in Enumerable.Range(0, first)
            select rows.CountBy(row => (row[first], row[second])),
            counts => Assert.Equal([2, 2, 2, 2], counts.Select(count => count.Value)));
    }

    [Fact]
    public async Task Each_band_gets_the_last_row_above_it_and_the_first_row_below_it()
    {
        var job = TestJobs.Read(
            "{seed: 1, problem: {builtin: sphere, dimensions: 1}, algorithm: {name: made, lattice: 6}, stop: {generations: 50}}");
        var run = new InProcessRun(job);
        await run.Advance();
        double[][] edges = [.. run.Loop.Ledger.LastReports.Select(report => report.Emigrants.Genes)];

        var halos = run.Loop.Plan().Select(assignment => assignment.Order.Immigrants.Clone().Genes);

        Assert.Equal(
            [[.. edges[2][6..], .. edges[1][..6]], [.. edges[0][6..], .. edges[2][..6]], [.. edges[1][6..], .. edges[0][..6]]],
            halos);
    }
}
