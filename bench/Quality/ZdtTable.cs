using OptCluster.Bench.Peers;
using OptCluster.Jobs.Results;
using OptCluster.Model.Fronts;

namespace OptCluster.Bench.Quality;

/// <summary>Median hypervolumes of fronts of at most 100 points on the ZDT problems.</summary>
internal static class ZdtTable
{
    private const long Evaluations = 25_000;
    private const int FrontSize = 100;
    private static readonly double[] Reference = [1.1, 1.1];

    public static async Task Print()
    {
        Table.Begin($"ZDT, {Evaluations:N0} evaluations, hypervolume to (1.1, 1.1)", "Problem", "auto", "pagmo's nsga2", "with the paper's settings", "Verdict");
        foreach (var (number, dimensions) in new[] { (1, 30), (2, 30), (3, 30), (4, 10), (6, 10) })
        {
            using var problem = PagmoProblem.Open("zdt", number, dimensions);
            var name = $"zdt{number}-{Evaluations}";
            var ours = (await Trials.Ours(name, async seed => VolumeOf(ResultFront.Minimized(await Trials.RunAuto(problem, Evaluations, seed), problem)))).Median();
            var (byDefault, byPaper) = (await MedianOf("nsga2", problem, name), await MedianOf("nsga2-paper", problem, name));
            Table.Row($"ZDT{number}", $"{ours:F4}", $"{byDefault:F4}", $"{byPaper:F4}", ours > Math.Max(byDefault, byPaper) ? "win" : "**loss**");
        }
    }

    private static async Task<double> MedianOf(string rival, PagmoProblem problem, string name) =>
        (await Trials.Pagmo($"{name}-{rival}", seed => VolumeOf(problem.Solve(rival, FrontSize, Evaluations, seed).Front))).Median();

    private static double VolumeOf(double[][] front) => front.Length <= FrontSize
        ? Hypervolume.Of(front, Reference)
        : throw new InvalidOperationException($"A front of {front.Length} points cannot be compared with one of {FrontSize}.");
}
