using CsCheck;
using OptCluster.Algorithms.Cmaes;
using OptCluster.Tests.Formulas;

namespace OptCluster.Tests.Algorithms;

public sealed class CmaesTests
{
    [Theory]
    [InlineData("narrow valley", 6_000)]
    [InlineData("kinks", 6_000)]
    [InlineData("many genes", 30_000)]
    [InlineData("corner", 3_000)]
    [InlineData("equality", 60_000)]
    [InlineData("mixed", 5_000)]
    [InlineData("bits", 5_000)]
    public async Task It_solves(string landscape, int evaluations) =>
        Assert.InRange(await Landscapes.Gap(landscape, "cmaes", $"evaluations: {evaluations}"), 0, 1e-7);

    /// <summary>
    /// Not always: a local optimum on a bound has a wide basin once folded, and can hide the best one beside it.
    /// </summary>
    [Fact]
    public async Task Restarts_find_the_best_of_many_basins_in_most_places()
    {
        static Task<JobResult> Run(int shift) => TestJobs.Run(
            $"{{problem: {{builtin: rastrigin, dimensions: 4, shift: {shift}}}, " +
            "algorithm: cmaes, stop: {evaluations: 1e5, target: 1e-8}}");

        var results = await Task.WhenAll(Enumerable.Range(1, 10).Select(Run));

        Assert.InRange(results.Count(result => result.StopReason == "target"), 8, 10);
    }

    [Fact]
    public async Task The_diagonal_form_cannot_follow_a_slanted_valley() =>
        Assert.InRange(
            await Landscapes.Gap("narrow valley", "{name: cmaes, diagonal: true}", "evaluations: 6000"),
            1e-3,
            double.MaxValue);

    [Fact]
    public void A_full_matrix_that_would_not_fit_is_refused() =>
        Assert.Contains(
            "must be true",
            TestJobs.Refusal("{problem: {builtin: sphere, dimensions: 5000}, algorithm: {name: cmaes, diagonal: false}}"));

    [Fact]
    public void The_rates_in_ten_dimensions_are_the_published_ones()
    {
        var rates = new LearningRates(10, LearningRates.UsualPopulation(10), isDiagonal: false);

        Assert.Equal(
            [0.4563, 0.2708, 0.1622, 0.0852, 0.0255],
            rates.Weights[..rates.Parents].Select(weight => Math.Round(weight, 4)));
        Assert.Equal(3.167, rates.EffectiveParents, 3);
        Assert.All(rates.Weights[rates.Parents..], weight => Assert.InRange(weight, -1, -0.01));
    }

    [Fact]
    public void Folding_stays_in_bounds_and_unfolding_finds_the_position_again() =>
        Gen.Select(Gen.Int[-100, 100], Gen.Int[1, 50], Gen.Int[-500_000, 500_000]).ForSeededSamples(2_000, sample =>
        {
            var (lower, range, position) = (sample.Item1, sample.Item2, sample.Item3 / 997.0);
            var fold = new BoundFold(lower, lower + range);

            Assert.InRange(fold.Fold(position), lower, lower + range);
            Assert.Equal(position, fold.Unfold(fold.Fold(position), near: position), 1e-5);
        });
}
