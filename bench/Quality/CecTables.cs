using System.Globalization;
using OptCluster.Bench.Peers;

namespace OptCluster.Bench.Quality;

/// <summary>Median errors on the CEC suites of functions with bounds only.</summary>
internal static class CecTables
{
    private const double Solved = 1e-8;
    private static readonly string[] Rivals = ["sade", "de1220", "cmaes"];

    public static Task Full(int dimensions, int seeds, bool recorded) =>
        Print(new Contest("cec2014", Functions: 30, dimensions, Evaluations: 10_000 * dimensions, Populations: [50])
        {
            Seeds = seeds,
            IsRecorded = recorded,
            HasPublished = true,
        });

    /// <summary>pagmo's figure is the better of two populations that suit so small a budget.</summary>
    public static Task Short() =>
        Print(new Contest("cec2014", Functions: 30, Dimensions: 10, Evaluations: 500, Populations: [10, 20]));

    /// <summary>Another suite and another budget, neither of which was used in tuning.</summary>
    public static Task HeldOut() =>
        Print(new Contest("cec2013", Functions: 28, Dimensions: 10, Evaluations: 20_000, Populations: [20, 50]));

    private static async Task Print(Contest contest)
    {
        var source = contest.IsRecorded
            ? "as recorded in the reference data"
            : $"run here, population {string.Join(" or ", contest.Populations)}";
        string[] solvers = ["auto", .. Rivals, .. contest.HasPublished ? ["L-SHADE"] : Array.Empty<string>()];
        var standings = new Standings(solvers);
        var family = contest.Family.ToUpperInvariant();
        var title = $"{family}, {contest.Dimensions}-D, {contest.Evaluations:N0} evaluations, {contest.Seeds} seeds";
        Table.Begin($"{title} (pagmo {source})", ["Function", .. solvers, "Against pagmo"]);
        for (var function = 1; function <= contest.Functions; function++)
        {
            var errors = await Errors(contest, function);
            var verdict = standings.Add(errors, errors.Skip(1).Take(Rivals.Length).Min());
            Table.Row([$"{function}", .. errors.Select(error => $"{error:g6}"), verdict]);
        }

        standings.Print();
    }

    private static async Task<double[]> Errors(Contest contest, int function)
    {
        using var problem = PagmoProblem.Open(contest.Family, function, contest.Dimensions);
        var name = $"{contest.Family}-f{function}-{contest.Dimensions}d-{contest.Evaluations}";
        var optimum = contest.OptimumOf(function);
        var ours = await Trials.Ours(
            name,
            async seed => Trials.BestOf(await Trials.RunAuto(problem, contest.Evaluations, seed)),
            contest.Seeds);
        List<double> errors = [ours.Median() - optimum];
        foreach (var rival in Rivals)
        {
            errors.Add(contest.IsRecorded
                ? Reference("pagmo-2.18.csv", $"{contest.Dimensions},{function},{rival},", "median_error")
                : await BestMedian(problem, name, rival, contest) - optimum);
        }

        if (contest.HasPublished)
        {
            errors.Add(Reference("lshade-published.csv", $"{contest.Dimensions},{function},", "median"));
        }

        return [.. errors.Select(error => error < Solved ? 0 : error)];
    }

    private static async Task<double> BestMedian(PagmoProblem problem, string name, string rival, Contest contest)
    {
        var best = double.PositiveInfinity;
        foreach (var population in contest.Populations)
        {
            var figures = await Trials.Pagmo(
                $"{name}-{rival}-{population}",
                seed => problem.Solve(rival, population, contest.Evaluations, seed).Best,
                contest.Seeds);
            best = Math.Min(best, figures.Median());
        }

        return best;
    }

    private static double Reference(string file, string rowStart, string column)
    {
        var lines = File.ReadAllLines(Folders.Data(Path.Combine("cec2014", file)));
        var row = lines.Single(line => line.StartsWith(rowStart, StringComparison.Ordinal)).Split(',');
        return double.Parse(row[Array.IndexOf(lines[0].Split(','), column)], CultureInfo.InvariantCulture);
    }

    private sealed record Contest(string Family, int Functions, int Dimensions, long Evaluations, int[] Populations)
    {
        public int Seeds { get; init; } = Trials.UsualSeeds;

        public bool IsRecorded { get; init; }

        public bool HasPublished { get; init; }

        /// <summary>Optima rise by 100 a function. CEC2013's start at −1,400 and skip zero.</summary>
        public double OptimumOf(int function) =>
            Family == "cec2014" ? 100 * function
            : function <= 14 ? 100 * (function - 15)
            : 100 * (function - 14);
    }
}
