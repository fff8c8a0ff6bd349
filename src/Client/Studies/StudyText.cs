using OptCluster.Client.Display;
using OptCluster.Reports.Text;
using OptCluster.Running.Studies;
using static System.FormattableString;
using static OptCluster.Reports.Text.StudyTables;

namespace OptCluster.Client.Studies;

/// <summary>A study as the console shows it, while it runs and when it is done.</summary>
internal static class StudyText
{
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

    private static string[] Standing(Cell cell, Trial[] done)
    {
        var best = done.Where(trial => trial is { Violation: 0, Front: [] }).Min(trial => (double?)trial.Objective);
        var reached = cell.Job.Stop.Target is null ? "-" : Figures.Count(done.Count(trial => trial.FirstPassage is not null));
        return [cell.Label, Figures.Count(done.Length), reached, Short(best is { } objective ? cell.Job.Spec.Orient(objective) : null)];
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
}
