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
        var rounded = Array.ConvertAll(errors, error => double.Parse(error.ToString(RankFormat, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));
        foreach (var (solver, error) in rounded.Index())
        {
            rankSums[solver] += rounded.Count(other => other < error) + ((rounded.Count(other => other == error) + 1) / 2.0);
        }

        verdicts.Add(Math.Abs(errors[0] - rival) <= TieShare * rival ? "tie" : errors[0] < rival ? "win" : "**loss**");
        return verdicts[^1];
    }

    public void Print()
    {
        var (wins, ties) = (verdicts.Count(verdict => verdict == "win"), verdicts.Count(verdict => verdict == "tie"));
        var ranks = solvers.Select((solver, index) => $"{solver} {rankSums[index] / verdicts.Count:F2}");
        Console.WriteLine($"\nAgainst pagmo's best on each function: {wins} won, {ties} tied, {verdicts.Count - wins - ties} lost.");
        Console.WriteLine($"Mean rank: {string.Join(", ", ranks)}.");
    }
}
