using OptCluster.Reports.Charts;
using OptCluster.Reports.Html;
using OptCluster.Reports.Text;
using OptCluster.Running.Studies;

namespace OptCluster.Reports;

/// <summary>A study's <c>report.html</c>: its statistics, the distributions behind them, and any advice.</summary>
internal static class StudyReport
{
    private const int MostDrawnCells = 16;
    private const int MostDotsPerCell = 300;

    public static string Of(Study study, Trial[] trials, StudyResult result)
    {
        var (header, rows) = StudyTables.CellTable(study, result);
        var drawn = trials.Chunk(study.Design.Trials).Take(MostDrawnCells).ToList();
        var shown = study.Cells.Count > drawn.Count ? $" The first {drawn.Count} cells." : "";
        return Page.Of(
            $"A study of {study.Cells[0].Job.Name}",
            $"{Figures.Count(study.Cells.Count, "cell")} of {Figures.Count(study.Design.Trials, "trial")}, from seed {result.Seed}",
            Page.Section(
                "answer",
                "The answer",
                Page.Card("Statistics", Page.Table(header, rows), "Success is reaching the target, and first passage counts its generations.", isWide: true),
                result.Comparisons.Length == 0
                    ? Markup.Empty
                    : Page.Card("Is the difference real?", Page.Table([], StudyTables.ComparisonRows(result)), StudyTables.RankTestNote(result), isWide: true)),
            Page.Section(
                "distributions",
                "Distributions",
                Page.Card("The best value of each trial", Values(study, result), $"A dot a trial, for up to {MostDotsPerCell} feasible ones in a cell.{shown}"),
                Passages(study, drawn, "generations", trial => trial.FirstPassage ?? 0, shown),
                Passages(study, drawn, "evaluations", trial => trial.Evaluations, shown)),
            Page.Section(
                "advice",
                "Advice on sharing the budget",
                result.Cells.Zip(study.Cells, (cell, own) => cell.Advice?.Portfolios.Select(each => Advice(own, each)) ?? []).SelectMany(cards => cards)),
            Page.Section("settings", "To repeat it", JobReport.Source(study.Cells[0].Job)));

        Markup Values(Study study, StudyResult result)
        {
            // The dots of a cell are spread upward by the golden ratio, so that equal values do not hide each other.
            var series = drawn.Select((own, cell) => new Series(Name(study, cell), Stroke.Dots, cell,
            [
                .. own.Index().Where(each => each.Item.Violation == 0).Take(MostDotsPerCell).Select(each =>
                    new Mark(
                        result.Cells[cell].Values[each.Index] ?? double.NaN,
                        cell + (0.6 * ((each.Index * 0.618034 % 1) - 0.5)),
                        $"seed {study.SeedOf(each.Item.Index)}")),
            ]));
            var across = result.Cells[0].Reference is null ? study.Cells[0].Job.Problem.Objectives[0].Name : "hypervolume";
            return new Chart(across, "cell", [.. series]) { MayLogAcross = true, Rows = [.. drawn.Select((_, cell) => $"{cell}")] }.Draw();
        }
    }

    private static string Name(Study study, int cell) => $"{cell}: {study.Cells[cell].Label}";

    private static Markup Passages(Study study, List<Trial[]> cells, string across, Func<Trial, long> cost, string shown)
    {
        Series[] series =
        [
            .. cells.Select((own, cell) =>
            {
                var costs = own.Where(trial => trial.FirstPassage is not null).Select(cost).Order().ToList();
                var steps = costs.Select((each, rank) => new Mark(each, 100.0 * (rank + 1) / own.Length))
                    .Where((_, rank) => (costs.Count - 1 - rank) % ((costs.Count / MostDotsPerCell) + 1) == 0);
                return new Series(Name(study, cell), Stroke.Steps, cell, costs.Count == 0 ? [] : [new Mark(costs[0], 0), .. steps]);
            }),
        ];
        return series.All(each => each.Marks.Count == 0)
            ? Markup.Empty
            : Page.Card(
                $"First passage in {across}", new Chart(across, "% of trials that have reached the target", series) { MayLogAcross = true }.Draw(), shown);
    }

    private static Markup Advice(Cell cell, IslandAdvice advice)
    {
        static Mark[] Marks(params IEnumerable<PortfolioForecast> vectors) => [.. vectors.Select(each => new Mark(each.Variance, each.Mean, StudyTables.Shares(each)))];

        var chart = new Chart(
            "variance",
            "mean first passage",
            new Series("other vectors", advice.Islands == 2 ? Stroke.Line : Stroke.Dots, null, Marks(advice.Curve)),
            new Series("efficient", Stroke.Dots, 0, Marks(advice.Curve.Where(each => each.Efficient))),
            new Series("equal shares", Stroke.Dots, 2, Marks(advice.Equal)),
            new Series("best", Stroke.Dots, 1, Marks(advice.Best)));
        var title = cell.Settings.Count == 0 ? $"{advice.Islands} islands" : $"{advice.Islands} islands, {cell.Label}";
        return Page.Card(title, Markup.Of($"{chart.Draw()}<pre>{string.Join('\n', StudyTables.LinesToPaste(advice))}</pre>"), $"{StudyTables.Gain(advice)}.");
    }
}
