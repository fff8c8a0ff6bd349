using OptCluster.Client.Display;
using OptCluster.Studies;
using static System.FormattableString;

namespace OptCluster.Client.Studies;

/// <summary>A study in words and tables, while it runs and when it is done.</summary>
internal static class StudyText
{
    private const double Significance = 0.05;
    private const int MostEfficientShown = 6;

    public static Progress Progress(Study study, Trial[] finished, int doneBefore, TimeSpan elapsed)
    {
        var byCell = finished.ToLookup(trial => trial.Index / study.Design.Trials);
        var title = $"{study.Cells[0].Job.Name}: a study of {Figures.Count(study.Cells.Count, "cell")}, from seed {study.SeedOf(0)}";
        var failure = Array.Find(finished, trial => trial.Error is not null)?.Error;
        return new Progress(title, elapsed.TotalSeconds, (double)(finished.Length - doneBefore) / Math.Max(1, study.TrialCount - doneBefore))
        {
            Facts = [("trials", $"{Figures.Count(finished.Length)} of {Figures.Count(study.TrialCount)}")],
            Table = [["cell", "trials", "reached the target", "best so far"], .. study.Cells.Select((cell, place) => Standing(cell, [.. byCell[place]]))],
            Warnings = failure is null ? [] : [$"a trial failed: {failure}"],
        };
    }

    public static IEnumerable<string> Summary(Study study, StudyResult result)
    {
        var (header, rows) = CellTable(study, result);
        return
        [
            $"{Figures.Count(study.Design.Trials, "trial")} a cell, from seed {result.Seed}",
            .. TextTable.Lines([header, .. rows]),
            .. result.Comparisons.Length == 0 ? [] : TextTable.Lines(ComparisonRows(result)).Prepend(RankTestNote(result)).Prepend(""),
            .. study.Design.Advises ? result.Cells.Zip(study.Cells, (cell, own) => AdviceLines(own.Label, cell.Advice)).SelectMany(lines => lines) : [],
        ];
    }

    public static (string[] Header, IEnumerable<string[]> Rows) CellTable(Study study, StudyResult result)
    {
        var best = result.Cells.All(cell => cell.Reference is not null) ? "hypervolume" : "best";
        string[] success = HasTarget(result) ? ["success (95%)", "first passage", "variance", "entropy"] : [];
        return (
            ["", "cell", .. success, "evaluations", $"mean {best}", "median", "std", ""],
            result.Cells.Select((cell, place) => Row(place, study.Cells[place], cell, HasTarget(result))));
    }

    public static string RankTestNote(StudyResult result) =>
        $"A rank test on {(HasTarget(result) ? "evaluations to the target, then " : "")}the best value; "
        + $"p is adjusted for {Figures.Count(result.Comparisons.Length, "comparison")}.";

    public static IEnumerable<string[]> ComparisonRows(StudyResult result) => result.Comparisons.Select(each => new[]
    {
        $"cell {each.First} against {each.Second}",
        each.AdjustedP >= Significance ? "no clear difference" : $"{(each.Superiority > 0.5 ? each.First : each.Second)} is better",
        $"p = {Short(each.AdjustedP, 2)}",
        Invariant($"{each.First} wins {each.Superiority:0%} of pairs"),
        each.Covers is null ? "" : Invariant($"covers {each.Covers:0%}, is covered {each.CoveredBy:0%}"),
    });

    public static string Gain(IslandAdvice advice) =>
        Invariant($"The best vector saves {advice.GainOverEqual:0.#%} over equal shares and {advice.GainOverOneIsland:0.#%} over one island");

    public static string Shares(PortfolioForecast vector) => string.Join(", ", vector.Resources.Select(share => Short(share, 2)));

    public static IEnumerable<string> LinesToPaste(IslandAdvice advice) => advice.Lines.Prepend("name: qpga").Select(line => $"  {line}").Prepend("algorithm:");

    private static bool HasTarget(StudyResult result) => result.Cells.Any(cell => cell.SuccessRate is not null);

    private static string[] Standing(Cell cell, Trial[] done)
    {
        var best = done.Where(trial => trial is { Violation: 0, Front: [] }).Min(trial => (double?)trial.Objective);
        var reached = cell.Job.Stop.Target is null ? "-" : Figures.Count(done.Count(trial => trial.FirstPassage is not null));
        return [cell.Label, Figures.Count(done.Length), reached, Short(best is { } objective ? cell.Job.Orient(objective) : null)];
    }

    private static string[] Row(int place, Cell cell, CellResult result, bool hasTarget)
    {
        var rate = result.SuccessInterval is { } interval ? Invariant($"{result.SuccessRate:0.#%} ({100 * interval.Low:0}–{100 * interval.High:0})") : "-";
        string[] success = hasTarget
            ? [rate, Rounded(result.FirstPassage.Mean), Rounded(result.FirstPassage.Variance), Short(result.FirstPassage.Entropy, 3)]
            : [];
        var doubt = result.FailedTrials > 0 ? $"{Figures.Count(result.FailedTrials, "trial")} failed"
            : result.FeasibleRate < 1 ? Invariant($"{result.FeasibleRate:0.#%} feasible")
            : "";
        return
        [
            $"{place}", cell.Label, .. success, Rounded(result.Evaluations?.Mean),
            Short(result.Best?.Mean), Short(result.Best?.Median), Short(result.Best?.Std, 3), doubt,
        ];
    }

    private static IEnumerable<string> AdviceLines(string label, Advice? advice) => advice is null
        ? ["", $"No advice for {label}: no trial reached the target. Ease stop.target, or raise the limits."]
        :
        [
            "",
            $"Advice for {label}: one island needs {Rounded(advice.OneIsland.Mean)} generations on average, "
                + $"where a trial that never succeeds counts as {Figures.Count(advice.Limit + 1)}",
            .. advice.Portfolios.SelectMany(AdviceLines),
        ];

    private static IEnumerable<string> AdviceLines(IslandAdvice advice) =>
    [
        "",
        $"# {advice.Islands} islands. {Gain(advice)}.",
        .. TextTable.Lines(
            [
                ["efficient vectors", "mean", "variance", "success"],
                .. advice.Curve.Where(each => each.Efficient).OrderBy(each => each.Mean).Take(MostEfficientShown).Select(each => new[]
                {
                    Shares(each), Rounded(each.Mean), Rounded(each.Variance), Invariant($"{each.SuccessRate:0.#%}"),
                }),
            ],
            indent: "# "),
        .. LinesToPaste(advice),
    ];

    private static string Rounded(double? value) => value >= 1_000 ? Invariant($"{value:N0}") : Short(value, 4);

    private static string Short(double? value, int digits = Figures.ShortDigits) => value is { } number ? Figures.Number(number, digits) : "-";
}
