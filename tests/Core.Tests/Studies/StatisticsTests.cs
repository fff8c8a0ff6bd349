using OptCluster.Numerics;
using OptCluster.Running.Studies;

namespace OptCluster.Tests.Studies;

public sealed class StatisticsTests
{
    [Theory]
    [InlineData(81, 263, 0.2553, 0.3662)]
    [InlineData(0, 20, 0, 0.1611)]
    [InlineData(29, 29, 0.8830, 1)]
    public void The_interval_is_wilsons(int successes, int trials, double low, double high)
    {
        var interval = Statistics.RateInterval(successes, trials);

        Assert.Equal((low, high), (Math.Round(interval.Low, 4), Math.Round(interval.High, 4)));
    }

    [Fact]
    public void Passages_have_a_mean_a_sample_variance_and_an_entropy()
    {
        var passages = Statistics.DescribePassages([2, 2, 4, 8]);

        Assert.Equal((4, 8), (passages.Mean, passages.Variance));
        Assert.Equal(1.5 * Math.Log(2), passages.Entropy.Value, 1e-14);
        Assert.Null(Statistics.DescribePassages([]).Mean);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-300)]
    [InlineData(1e300)]
    public void A_deviation_holds_at_any_scale(double scale) =>
        Assert.Equal(1, Statistics.Describe([scale, 2 * scale, 3 * scale]).Std / scale, 1e-14);

    [Fact]
    public void The_rank_test_matches_a_case_worked_on_paper()
    {
        // The first sample wins 18 of 20 pairs. One tie of two and one of three leave a variance of 20/12·(10 − 30/72).
        var test = Statistics.Compare([1, 2, 2, 4], [3, 4, 4, 7, 9]);
        var worked = Statistics.Compare([1.0, 2, 3], [4.0, 5, 6]);

        Assert.Equal(18.0 / 20, test.Superiority);
        Assert.Equal(0.06057, test.P, 1e-4);
        Assert.Equal(1, worked.Superiority);
        Assert.Equal(0.08086, worked.P, 1e-5);
        Assert.Equal(new RankTest(0.5, 1), Statistics.Compare([5, 5], [5, 5, 5]));
    }

    [Fact]
    public void Holms_adjustment_never_reverses_an_order() =>
        Assert.Equal([0.06, 0.06, 0.03], Statistics.AdjustForMany([0.04, 0.03, 0.01]), (a, b) => Math.Abs(a - b) < 1e-12);

    [Fact]
    public void Trials_that_never_succeed_count_as_longer_than_the_limit()
    {
        var survival = new SurvivalCurve([(1, true), (3, true), (10, false), (10, false)]);

        Assert.Equal([1, 0.75, 0.75, 0.5, 0.5], new long[] { 1, 2, 3, 4, 11 }.Select(survival.AtLeast));
        var alone = Advisor.Predict(survival, [1], limit: 10);
        Assert.Equal(((1 + 3 + 11 + 11) / 4.0, 0.5), (alone.Mean, alone.SuccessRate));
        Assert.Equal(((1 + 9 + 121 + 121) / 4.0) - (6.5 * 6.5), alone.Variance, 1e-12);
    }

    [Fact]
    public void A_prediction_is_the_mean_and_variance_over_every_pair_of_trials()
    {
        var random = new Rng(1);
        long[] passages = [.. Enumerable.Range(0, 60).Select(_ => (long)random.Next(30) * random.Next(30))];
        var survival = new SurvivalCurve([.. passages.Select(passage => (Math.Min(passage, 300), passage <= 300))]);
        double[] outcomes =
            [.. from one in passages from other in passages select (double)Math.Min(301, Math.Min(one * 10 / 7, other * 10 / 3))];

        var predicted = Advisor.Predict(survival, [7, 3], limit: 300);

        Assert.Equal(outcomes.Average(), predicted.Mean, 1e-9);
        Assert.Equal(outcomes.Average(outcome => outcome * outcome) - Math.Pow(outcomes.Average(), 2), predicted.Variance, 1e-6);
    }

    [Fact]
    public void Advice_splits_the_budget_only_where_that_pays()
    {
        var steady = Advisor.Advise(new SurvivalCurve([(40, true), (50, true), (60, true)]), limit: 1_000);
        var erratic = Advisor.Advise(new SurvivalCurve([(50, true), (1_000, false)]), limit: 1_000);

        Assert.InRange(steady.Portfolios[0].Best.Resources[0], 0.99, 1);
        // Either island succeeds after 50 generations of its own, or never:
        // the mean is 25/τ₁ + 12.5/τ₂ + 250.25, least at τ₁/τ₂ = √2.
        Assert.Equal(["islands: 2", "resources: [0.59, 0.41]", "topology: none"], erratic.Portfolios[0].Lines);
        Assert.All(
            erratic.Portfolios,
            each => Assert.True(
                each.Best.Efficient && each.GainOverOneIsland > 0.35 && each.Equal.Resources.Distinct().Count() == 1));
    }

    [Theory]
    [InlineData("a.b=1, 2,4", "a.b", new[] { "1", "2", "4" })]
    [InlineData(
        "m=[[1, 0], [0, 1]],{a: 1, b: 2},'x,y',max(a, b)",
        "m",
        new[] { "[[1, 0], [0, 1]]", "{a: 1, b: 2}", "'x,y'", "max(a, b)" })]
    public void A_sweep_splits_at_its_outer_commas(string text, string key, string[] values)
    {
        Assert.Equal(key, Sweep.Parse(text).Key);
        Assert.Equal(values, Sweep.Parse(text).Values);
    }
}
