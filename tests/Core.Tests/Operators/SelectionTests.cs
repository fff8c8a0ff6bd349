using OptCluster.Input;
using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators;

namespace OptCluster.Tests.Operators;

public sealed class SelectionTests
{
    private static readonly Population Motley =
        Populations.Of(Fitness.Failed, new(2, -50), new(0, 3), new(0, 1), new(1, 99), new(0, 3));

    [Fact]
    public void Feasible_beats_infeasible_beats_failed_and_ties_keep_their_order() =>
        Assert.Equal([3, 2, 5, 4, 1, 0], new Ranking().Of(Motley).ToArray());

    [Fact]
    public void The_best_point_is_the_first_of_its_equals()
    {
        var offered = Populations.WithObjectives(5, 1, 1, 1);
        var keeper = new BestPoint(offered.Pick());

        Assert.True(keeper.Offer(offered, 0, 3));
        Assert.False(keeper.Offer(offered, 3, 1));
        Assert.Equal(1, keeper.Members.GenesOf(0)[0]);
    }

    [Fact]
    public void A_rival_takes_a_place_unless_it_is_worse()
    {
        var members = Motley.Clone();
        var rivals = Populations.Of(Fitness.Failed, new(1, 99), new(0, 4), new(1, -9), new(1, 99), new(0, 2));
        Array.Fill(rivals.Genes, -1);

        Assert.Equal([0, 1, 4, 5], members.TakeNoWorse(rivals, new int[6]).ToArray());
        Assert.Equal([-1, -1, 2, 3, -1, -1], members.Genes);
        Assert.Equal(
            [double.PositiveInfinity, 99, 3, 1, 99, 2],
            Enumerable.Range(0, 6).Select(member => members.FitnessOf(member).Objective));
    }

    [Fact]
    public void Merit_is_one_at_the_best_a_half_at_the_median_and_nothing_for_a_failure()
    {
        // The costs are ∞, 3 + 2, 3, 1, 3 + 1 and 3, so the median is 2 above the best.
        Assert.Equal([0, 1.0 / 3, 0.5, 1, 0.4, 0.5], new Merit().Of(Motley).ToArray());
        Assert.Equal([1, 1], new Merit().Of(Populations.Of(Fitness.Failed, Fitness.Failed)).ToArray());
    }

    [Fact]
    public void Roulette_draws_in_proportion_to_the_weights()
    {
        var (roulette, random) = (new Roulette(), new Rng(1));
        double[] weights = [0, 1, 0, 2, 5, 2, 0];
        roulette.Load(weights);
        var shares = new double[weights.Length];
        for (var spin = 0; spin < 50_000; spin++)
        {
            shares[roulette.Spin(random)] += 10.0 / 50_000;
        }

        Assert.Equal(weights, shares, (weight, share) => Math.Abs(weight - share) <= 0.05 * weight);
    }

    [Fact]
    public void Roulette_without_replacement_takes_zero_weights_last()
    {
        var random = new Rng(1);
        var heavyFirst = 0;
        for (var trial = 0; trial < 10_000; trial++)
        {
            var drawn = Draw([0, 3, 1, 0], 4, random);
            Assert.Equal([1, 2, 0, 3], [.. drawn[..2].Order(), .. drawn[2..].Order()]);
            heavyFirst += drawn[0] == 1 ? 1 : 0;
        }

        Assert.InRange(heavyFirst, 7_350, 7_650);
    }

    [Theory, InlineData(1), InlineData(2), InlineData(7), InlineData(64), InlineData(1_000)]
    public void The_urn_draws_what_a_walk_along_the_wheel_does(int count)
    {
        var source = new Rng(count);
        double[] weights =
            [.. Enumerable.Range(0, count).Select(_ => source.Chance(0.2) ? 0 : Elementary.Pow(10, source.NextDouble(-30, 0)))];
        var (random, left) = (new Rng(1), Enumerable.Range(0, count).ToList());
        foreach (var drawn in Draw(weights, count, new Rng(1)))
        {
            var point = random.NextDouble() * left.Sum(index => weights[index]);
            Assert.Equal(left.FirstOrDefault(index => (point -= weights[index]) < 0, left[^1]), drawn);
            left.Remove(drawn);
        }
    }

    [Fact]
    public void Half_of_the_largest_population_is_drawn_once_each_and_by_weight()
    {
        var drawn = Draw(
            [.. Enumerable.Range(0, Limits.Population).Select(index => 1.0 + (index % 2))], Limits.Population / 2, new Rng(1));

        // If a share s of the light ones is left, s² of those twice as heavy is. With half of all left, s + s² = 1.
        var lightLeft = (Math.Sqrt(5) - 1) / 2;
        Assert.Equal(drawn.Length, drawn.Distinct().Count());
        Assert.Equal(lightLeft, drawn.Average(index => index % 2), tolerance: 0.003);
    }

    private static int[] Draw(double[] weights, int count, Rng random)
    {
        var urn = new Urn(weights);
        return [.. Enumerable.Range(0, count).Select(_ => urn.Draw(random))];
    }
}
