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
        Table.Begin(
            $"ZDT, {Evaluations:N0} evaluations, hypervolume to (1.1, 1.1)",
            ["Problem", "auto", "pagmo's nsga2", "with the paper's settings", "Verdict"]);
        foreach (var (number, dimensions) in new[] { (1, 30), (2, 30), (3, 30), (4, 10), (6, 10) })
        {
            using var problem = PagmoProblem.Open("zdt", number, dimensions);
            var name = $"zdt{number}-{Evaluations}";
            var ours = await OurMedian(problem, name);
            var byDefault = await RivalMedian("nsga2", problem, name);
            var byPaper = await RivalMedian("nsga2-paper", problem, name);
            var verdict = ours > Math.Max(byDefault, byPaper) ? "win" : "**loss**";
            Table.Row($"ZDT{number}", $"{ours:F4}", $"{byDefault:F4}", $"{byPaper:F4}", verdict);
        }
    }

    private static async Task<double> OurMedian(PagmoProblem problem, string name)
    {
        var volumes = await Trials.Ours(name, async seed =>
        {
            var result = await Trials.RunAuto(problem, Evaluations, seed);
            return VolumeOf(ResultFront.Minimized(result, problem));
        });
        return volumes.Median();
    }

    private static async Task<double> RivalMedian(string rival, PagmoProblem problem, string name)
    {
        var volumes = await Trials.Pagmo(
            $"{name}-{rival}",
            seed => VolumeOf(problem.Solve(rival, FrontSize, Evaluations, seed).Front));
        return volumes.Median();
    }

    private static double VolumeOf(double[][] front)
    {
        if (front.Length > FrontSize)
        {
            throw new InvalidOperationException($"A front of {front.Length} points cannot be compared with one of {FrontSize}.");
        }

        return Hypervolume.Of(front, Reference);
    }
}
