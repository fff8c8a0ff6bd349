using OptCluster.Algorithms.Mpga;
using OptCluster.Numerics;
using OptCluster.Running;

namespace OptCluster.Tests.Algorithms;

public sealed class MpgaTests
{
    [Fact]
    public void Diversity_is_zero_for_equals_and_the_integral_for_uniform_merits()
    {
        Assert.Equal(0, Breeder.Diversity([0.5, 0.5, 0.5]));
        Assert.Equal(((1.0 / 9) + (1.0 / 25)) / 2, Breeder.Diversity([1, 3]), 1e-15);
        Assert.Equal(
            (7.0 / 3) - (2 * Math.Log(3)),
            Breeder.Diversity([.. Enumerable.Range(0, 10_000).Select(i => (i + 0.5) / 10_000)]),
            1e-7);
    }

    [Theory]
    [InlineData(0.1, 0.5, 1, 1)]
    [InlineData(0.5, 0.5, 0.5, 1)]
    [InlineData(0.5, 0.5, 1, 0.99995)]
    [InlineData(0.75, 0.5, 1, 0.5)]
    [InlineData(1, 0.5, 1, 0.00005)]
    public void Rates_fall_from_the_mean_to_the_best(double worseParent, double mean, double best, double expected) =>
        Assert.Equal(expected, Breeder.Adaptation(worseParent, mean, best), 1e-7);

    [Fact]
    public void Children_are_uniform_between_the_parents_and_beyond_the_better_one()
    {
        double[] better = [.. Enumerable.Repeat(3.0, 10_000)], worse = [.. Enumerable.Repeat(1.0, 10_000)];

        Breeder.Cross(better, worse, diversity: 0.25, new Rng(1));

        Assert.Equal([1, 1.75, 2.5], [worse.Min(), worse.Average(), worse.Max()], (a, b) => Math.Abs(a - b) < 0.02);
        Assert.Equal([3, 4.25, 5.5], [better.Min(), better.Average(), better.Max()], (a, b) => Math.Abs(a - b) < 0.02);
    }

    [Fact]
    public void Islands_that_cannot_each_keep_room_for_all_the_members_are_refused() =>
        Assert.Contains(
            "is too large",
            TestJobs.Refusal("{problem: {builtin: rastrigin, dimensions: 5}, algorithm: {name: mpga, islands: 4000}}"));

    [Fact]
    public async Task Sizes_are_dealt_every_tenth_generation_and_keep_their_total()
    {
        var run = new InProcessRun(
            TestJobs.Read("{seed: 1, problem: {builtin: rastrigin, dimensions: 5}, algorithm: mpga, stop: {generations: 40}}"));
        List<int[]> sizes = [];
        while (await run.Advance())
        {
            var payloads = run.Loop.Ledger.LastReports.Select(report => report.Payload);
            sizes.Add([.. payloads.OfType<SubpopulationReport>().Select(report => report.Fitnesses.Length)]);
        }

        Assert.All(sizes, each => Assert.True(each.Sum() == 150 && each.Min() >= 10));
        Assert.All(sizes[..10], each => Assert.Equal([50, 50, 50], each));
        Assert.Contains(sizes[10..], each => each[0] != 50);
        Assert.All(
            Enumerable.Range(1, 40).Where(generation => generation % 10 != 0),
            generation => Assert.Equal(sizes[generation - 1], sizes[generation]));
    }
}
