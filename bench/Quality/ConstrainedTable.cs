using OptCluster.Bench.Peers;

namespace OptCluster.Bench.Quality;

/// <summary>How often each of CEC2006's g01 to g13 is solved: feasible, and within 1e-4 of the best known.</summary>
internal static class ConstrainedTable
{
    private const int Problems = 13;
    private const long Evaluations = 500_000;
    private const double Near = 1e-4;
    private const string Rival = "cstrs_self_adaptive";
    private const int RivalPopulation = 50;

    public static async Task Print()
    {
        Table.Begin(
            $"CEC2006, {Evaluations:N0} evaluations",
            ["Problem", "auto: seeds solved", "Worst gap", "pagmo: seeds solved", "Worst gap"]);
        var (oursAlways, theirsAlways) = (0, 0);
        for (var number = 1; number <= Problems; number++)
        {
            using var problem = PagmoProblem.Open("cec2006", number);
            var name = $"cec2006-g{number}-{Evaluations}";
            var ours = await Trials.Ours(
                name,
                async seed => Trials.BestOf(await Trials.RunAuto(problem, Evaluations, seed)) - problem.BestKnown);
            var theirs = await Trials.Pagmo(
                $"{name}-{Rival}-{RivalPopulation}",
                seed => problem.Solve(Rival, RivalPopulation, Evaluations, seed).Best - problem.BestKnown);
            oursAlways += ours.Max() <= Near ? 1 : 0;
            theirsAlways += theirs.Max() <= Near ? 1 : 0;
            Table.Row([$"g{number:00}", .. Describe(ours), .. Describe(theirs)]);
        }

        Console.WriteLine(
            $"\nSolved on every seed: auto {oursAlways} of {Problems}, pagmo's `{Rival}` around `de` {theirsAlways}.");
    }

    private static string[] Describe(double[] gaps) =>
        [$"{gaps.Count(gap => gap <= Near)} of {gaps.Length}", double.IsFinite(gaps.Max()) ? $"{gaps.Max():g2}" : "infeasible"];
}
