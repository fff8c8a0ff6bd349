using MathNet.Numerics.Distributions;
using OptCluster.Numerics;

namespace OptCluster.Tests.Numerics;

public sealed class DistributionsTests
{
    private const int Draws = 40_007;

    [Fact]
    public void Single_draws_follow_their_distributions()
    {
        var random = new Rng(1);
        AssertFollows([.. Enumerable.Range(0, Draws).Select(_ => random.NextGaussian())], x => Normal.CDF(0, 1, x));
        AssertFollows([.. Enumerable.Range(0, Draws).Select(_ => random.NextCauchy())], x => Cauchy.CDF(0, 1, x));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(21)]
    [InlineData(Draws)]
    public void Spans_of_any_length_are_gaussian(int length)
    {
        var (random, gaussian) = (new Rng(2), new double[Draws]);
        for (var start = 0; start < Draws; start += length)
        {
            random.FillGaussian(gaussian.AsSpan(start, Math.Min(length, Draws - start)));
        }

        AssertFollows(gaussian, x => Normal.CDF(0, 1, x));

        // Numbers eight apart share a radius, and must still be independent.
        AssertFollows(
            [.. gaussian.Chunk(16).SkipLast(1).Select(block => (block[0] + block[8]) / Math.Sqrt(2))],
            x => Normal.CDF(0, 1, x));
    }

    /// <summary>Kolmogorov and Smirnov's test, at the level of 0.1%.</summary>
    private static void AssertFollows(double[] sample, Func<double, double> cumulative) =>
        Assert.InRange(
            sample.Order().Select((x, rank) => Math.Abs(cumulative(x) - ((rank + 0.5) / sample.Length))).Max(),
            0,
            1.95 / Math.Sqrt(sample.Length));
}
