using System.Globalization;

namespace OptCluster.Bench.Quality;

/// <summary>Tallies median errors, function by function: ours against the best rival's, and everyone's rank.</summary>
internal sealed class Standings(string[] solvers)
{
    // The recorded figures have six digits, and the published ones two. Nothing is compared more finely than it is known.
    private const double TieShare = 1e-5;
    private const string RankFormat = "E1";

    private readonly double[] rankSums = new double[solvers.Length];
    private readonly List<string> verdicts = [];

    /// <summary>Takes an error for each solver, ours first, and the best rival's. Returns our verdict.</summary>
    public string Add(double[] errors, double rival)
    {
        var rounded = Array.ConvertAll(errors, RoundForRanking);
        foreach (var (solver, error) in rounded.Index())
        {
            // Solvers that tie share the mean of their ranks.
            var better = rounded.Count(other => other < error);
            var tied = rounded.Count(other => other == error);
            rankSums[solver] += better + ((tied + 1) / 2.0);
        }

        var verdict =
            Math.Abs(errors[0] - rival) <= TieShare * rival ? "tie"
            : errors[0] < rival ? "win"
            : "**loss**";
        verdicts.Add(verdict);
        return verdict;
    }

    public void Print()
    {
        var wins = verdicts.Count(verdict => verdict == "win");
        var ties = verdicts.Count(verdict => verdict == "tie");
        var losses = verdicts.Count - wins - ties;
        var ranks = solvers.Select((solver, index) => $"{solver} {rankSums[index] / verdicts.Count:F2}");
        Console.WriteLine($"\nAgainst pagmo's best on each function: {wins} won, {ties} tied, {losses} lost.");
        Console.WriteLine($"Mean rank: {string.Join(", ", ranks)}.");
    }

    private static double RoundForRanking(double error) =>
        double.Parse(error.ToString(RankFormat, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
