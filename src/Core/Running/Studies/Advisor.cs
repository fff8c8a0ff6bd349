using System.Globalization;

namespace OptCluster.Running.Studies;

/// <summary>What a resource vector is predicted to need, in generations of all its islands together, with no migration.</summary>
/// <param name="Resources">Each island's share, largest first.</param>
/// <param name="Mean">The mean first passage. A run that has not succeeded by the limit counts as the limit plus one.</param>
/// <param name="Variance">Its variance, counted likewise.</param>
/// <param name="SuccessRate">The probability of success within the limit.</param>
internal sealed record PortfolioForecast(double[] Resources, double Mean, double Variance, double SuccessRate)
{
    /// <summary>
    /// Whether no other vector for as many islands is at least as good in both mean and variance, and better in one.
    /// </summary>
    public bool Efficient { get; init; }
}

/// <summary>
/// The advice for one number of islands. A gain is the share of the mean first passage that the best vector saves.
/// </summary>
internal sealed record IslandAdvice(
    int Islands,
    PortfolioForecast Best,
    PortfolioForecast Equal,
    double GainOverEqual,
    double GainOverOneIsland,
    string[] Lines,
    PortfolioForecast[] Curve);

internal sealed record Advice(long Limit, PortfolioForecast OneIsland, IslandAdvice[] Portfolios);

/// <summary>
/// Predicts a portfolio from one island's first passages (Jiang, Luo, Hu and Szeto, 2002): islands with shares τ have
/// not succeeded before generation N with probability Π S(τₖN).
/// </summary>
internal static class Advisor
{
    // Shares are whole numbers of steps. Each grid can be split equally, so the equal vector is among those tried.
    private static readonly (int Islands, int Steps)[] Grids = [(2, 100), (3, 30), (4, 20)];

    /// <param name="survival">One island's measured curve.</param>
    /// <param name="limit">The generations that a job may use, if it has such a limit.</param>
    public static Advice Advise(SurvivalCurve survival, long? limit)
    {
        var last = limit ?? survival.Limit;
        var alone = Predict(survival, [1], last);
        return new Advice(last, alone, [.. Grids.Select(grid => Advise(survival, grid.Islands, grid.Steps, last, alone))]);
    }

    public static PortfolioForecast Predict(SurvivalCurve survival, int[] shares, long limit)
    {
        long whole = shares.Sum();

        // The product changes only just after one of the islands passes a generation in which some trial succeeded.
        var ends = shares.Where(share => share > 0)
            .SelectMany(share => survival.Passages.Select(passage => passage * whole / share));
        var previous = 0L;
        var mean = 0.0;
        var meanSquare = 0.0;
        var unsolved = 1.0;
        foreach (var end in ends.Where(end => end > 0 && end <= limit).Append(limit + 1).Distinct().Order())
        {
            unsolved = shares.Aggregate(1.0, (product, share) => product * survival.AtLeast(((share * end) + whole - 1) / whole));
            mean += unsolved * (end - previous);
            meanSquare += unsolved * (((double)end * end) - ((double)previous * previous));
            previous = end;
        }

        var variance = Math.Max(0, meanSquare - (mean * mean));
        return new PortfolioForecast([.. shares.Select(share => (double)share / whole)], mean, variance, 1 - unsolved);
    }

    private static IslandAdvice Advise(SurvivalCurve survival, int islands, int steps, long limit, PortfolioForecast alone)
    {
        PortfolioForecast[] all = [.. Partitions(steps, islands, steps).Select(vector => Predict(survival, vector, limit))];
        PortfolioForecast[] curve = [.. all.Select(each => each with { Efficient = !all.Any(other => Dominates(other, each)) })];

        // The last vector is the equal one, and a tie goes to it.
        var equal = curve[^1];
        var best = curve.Reverse().OrderBy(each => each.Mean).ThenBy(each => each.Variance).First();
        var shares = best.Resources.Select(share => share.ToString("0.############", CultureInfo.InvariantCulture));
        var resources = string.Join(", ", shares);
        string[] lines = [FormattableString.Invariant($"islands: {islands}"), $"resources: [{resources}]", "topology: none"];
        return new IslandAdvice(islands, best, equal, Gain(best, equal), Gain(best, alone), lines, curve);
    }

    private static double Gain(PortfolioForecast best, PortfolioForecast other) =>
        other.Mean == 0 ? 0 : 1 - (best.Mean / other.Mean);

    private static bool Dominates(PortfolioForecast one, PortfolioForecast other) =>
        one.Mean <= other.Mean && one.Variance <= other.Variance && (one.Mean < other.Mean || one.Variance < other.Variance);

    /// <summary>Every way to write a total as so many parts that do not rise, from the most uneven to the most even.</summary>
    private static IEnumerable<int[]> Partitions(int total, int parts, int largest)
    {
        for (var first = Math.Min(total, largest); first >= 0 && first * parts >= total; first--)
        {
            foreach (var rest in parts == 1 ? [[]] : Partitions(total - first, parts - 1, first))
            {
                yield return [first, .. rest];
            }
        }
    }
}
