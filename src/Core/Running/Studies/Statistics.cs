using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using OptCluster.Numerics;

namespace OptCluster.Running.Studies;

internal sealed record Interval(double Low, double High);

/// <summary><see cref="Std"/> is the sample's standard deviation, and zero for a sample of one.</summary>
internal sealed record Distribution(double Mean, double Median, double Std, double Min, double Max);

/// <summary><see cref="Entropy"/> is −Σ p ln p over the distinct generations.</summary>
internal sealed record PassageStatistics(double? Mean, double? Variance, double? Entropy);

/// <summary>The outcome of a rank test.</summary>
/// <param name="Superiority">The chance that a trial of the first sample beats one of the second; a tie counts half.</param>
internal readonly record struct RankTest(double Superiority, double P);

internal static class Statistics
{
    private const double NormalQuantileOf95Percent = 1.959963984540054;

    /// <summary>Wilson's 95% interval, which holds up for rates near 0 and 1.</summary>
    public static Interval RateInterval(int successes, int trials)
    {
        const double Square = NormalQuantileOf95Percent * NormalQuantileOf95Percent;
        var centre = (successes + (Square / 2)) / (trials + Square);
        var half = Math.Sqrt(Square * (((double)successes * (trials - successes) / trials) + (Square / 4))) / (trials + Square);
        return new Interval(successes == 0 ? 0 : centre - half, successes == trials ? 1 : centre + half);
    }

    public static Distribution? Describe(double[] values)
    {
        if (values.Length == 0)
        {
            return null;
        }

        // A power of two scales exactly, and keeps the squares of very large or very small values in range.
        var exponent = Math.ILogB(Math.Max(values.Max(Math.Abs), double.Epsilon));
        double[] scaled = [.. values.Select(value => Math.ScaleB(value, -exponent))];
        var deviation = values.Length == 1 ? 0 : Math.Min(Math.ScaleB(scaled.StandardDeviation(), exponent), double.MaxValue);
        var mean = Math.ScaleB(scaled.Mean(), exponent);
        var median = Math.ScaleB(scaled.Median(), exponent);
        return new Distribution(mean, median, deviation, values.Min(), values.Max());
    }

    public static PassageStatistics DescribePassages(long[] passages)
    {
        if (passages.Length == 0)
        {
            return new PassageStatistics(null, null, null);
        }

        var shares = passages.Order().CountBy(passage => passage).Select(each => (double)each.Value / passages.Length);
        var variance = passages.Length == 1 ? 0 : passages.Select(passage => (double)passage).Variance();
        return new PassageStatistics(passages.Average(), variance, 0 - shares.Sum(share => share * Elementary.Log(share)));
    }

    /// <summary>
    /// The two-sided Mann–Whitney test, by the normal approximation with corrections for ties and continuity. Lower
    /// values win.
    /// </summary>
    public static RankTest Compare<T>(IReadOnlyList<T> first, IReadOnlyList<T> second)
        where T : notnull, IComparable<T>
    {
        var pooled = first.Select(value => (Value: value, IsFirst: true))
            .Concat(second.Select(value => (Value: value, IsFirst: false)));
        double firstsBefore = 0, wins = 0, ties = 0;
        foreach (var equal in pooled.GroupBy(each => each.Value).OrderBy(group => group.Key))
        {
            double size = equal.Count();
            double firsts = equal.Count(each => each.IsFirst);
            wins += (size - firsts) * (firstsBefore + (firsts / 2));
            ties += (size * size * size) - size;
            firstsBefore += firsts;
        }

        double pairs = (double)first.Count * second.Count;
        double total = first.Count + second.Count;
        var variance = pairs / 12 * (total + 1 - (ties / (total * (total - 1))));
        var distance = Math.Abs(wins - (pairs / 2)) - 0.5;
        var p = variance > 0 && distance > 0 ? 2 * Normal.CDF(0, 1, -distance / Math.Sqrt(variance)) : 1;
        return new RankTest(wins / pairs, p);
    }

    /// <summary>
    /// Holm's adjustment, after which the chance of any false finding among all the tests is at most the level used.
    /// </summary>
    public static double[] AdjustForMany(IReadOnlyList<double> pValues)
    {
        var adjusted = new double[pValues.Count];
        var highest = 0.0;
        foreach (var (rank, test) in Enumerable.Range(0, adjusted.Length).OrderBy(test => pValues[test]).Index())
        {
            highest = Math.Max(highest, Math.Min(1, (adjusted.Length - rank) * pValues[test]));
            adjusted[test] = highest;
        }

        return adjusted;
    }
}
