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
        var cellCount = Figures.Count(study.Cells.Count, "cell");
        var title = $"{study.Cells[0].Job.Name}: a study of {cellCount}, from seed {study.SeedOf(0)}";
        var fraction = (double)(finished.Length - doneBefore) / Math.Max(1, study.TrialCount - doneBefore);
        var rows = study.Cells.Select((cell, index) => ProgressRow(cell, [.. byCell[index]]));
        var failure = Array.Find(finished, trial => trial.Error is not null)?.Error;
        return new Progress(title, elapsed.TotalSeconds, fraction)
        {
            Facts = [("trials", $"{Figures.Count(finished.Length)} of {Figures.Count(study.TrialCount)}")],
            Table = [["cell", "trials", "reached the target", "best so far"], .. rows],
            Notices = failure is null ? [] : [$"a trial failed: {failure}"],
        };
    }

    public static IEnumerable<string> Summary(Study study, StudyResult result)
    {
        var (header, rows) = CellTable(study, result);
        List<string> lines = [$"{Figures.Count(study.Design.Trials, "trial")} a cell, from seed {result.Seed}"];
        lines.AddRange(TextTable.Lines([header, .. rows]));
        if (result.Comparisons.Length > 0)
        {
            lines.AddRange(["", RankTestNote(result), .. TextTable.Lines(ComparisonRows(result))]);
        }

        if (study.Design.Advises)
        {
            foreach (var (cell, cellResult) in study.Cells.Zip(result.Cells))
            {
                lines.AddRange(AdviceLines(cell.Label, cellResult.Advice));
            }
        }

        return lines;
    }

    private static string[] ProgressRow(Cell cell, Trial[] done)
    {
        var least = done.Where(trial => trial is { Violation: 0, Front: [] }).Min(trial => (double?)trial.Objective);
        double? best = least is { } objective ? cell.Job.Spec.Orient(objective) : null;
        var reached = cell.Job.Stop.Target is null ? "-" : Figures.Count(done.Count(trial => trial.FirstPassage is not null));
        return [cell.Label, Figures.Count(done.Length), reached, Short(best)];
    }

    private static IEnumerable<string> AdviceLines(string label, Advice? advice)
    {
        if (advice is null)
        {
            return ["", $"No advice for {label}: no trial reached the target. Ease stop.target, or raise the limits."];
        }

        var title = $"Advice for {label}: one island needs {Rounded(advice.OneIsland.Mean)} generations on average, "
            + $"where a trial that never succeeds counts as {Figures.Count(advice.Limit + 1)}";
        return ["", title, .. advice.Portfolios.SelectMany(AdviceLines)];
    }

    private static IEnumerable<string> AdviceLines(IslandAdvice advice)
    {
        string[] header = ["efficient vectors", "mean", "variance", "success"];
        var efficient = advice.Curve.Where(each => each.Efficient).OrderBy(each => each.Mean).Take(MostEfficientShown);
        var table = TextTable.Lines([header, .. efficient.Select(ForecastRow)], indent: "# ");
        return ["", $"# {advice.Islands} islands. {Gain(advice)}.", .. table, .. LinesToPaste(advice)];
    }

    private static string[] ForecastRow(PortfolioForecast forecast) =>
    [
        Shares(forecast),
        Rounded(forecast.Mean),
        Rounded(forecast.Variance),
        Invariant($"{forecast.SuccessRate:0.#%}"),
    ];
}
