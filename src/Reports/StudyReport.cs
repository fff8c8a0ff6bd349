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
    private const double InverseGoldenRatio = 0.618034;

    /// <summary>The share of its row's height over which a cell's dots are spread.</summary>
    private const double DotSpread = 0.6;

    public static string Of(Study study, Trial[] trials, StudyResult result)
    {
        var drawn = trials.Chunk(study.Design.Trials).Take(MostDrawnCells).ToList();
        var cutNote = study.Cells.Count > drawn.Count ? $" The first {drawn.Count} cells." : "";
        var size = $"{Figures.Count(study.Cells.Count, "cell")} of {Figures.Count(study.Design.Trials, "trial")}";
        return Page.Of(
            $"A study of {study.Cells[0].Job.Name}",
            $"{size}, from seed {result.Seed}",
            Page.Section("answer", "The answer", WarningCard.Of(result.Warnings), Statistics(study, result), Comparisons(result)),
            Page.Section(
                "distributions",
                "Distributions",
                BestValues(study, result, drawn, cutNote),
                Passages(study, drawn, "generations", trial => trial.FirstPassage ?? 0, cutNote),
                Passages(study, drawn, "evaluations", trial => trial.Evaluations, cutNote)),
            Page.Section("advice", "Advice on sharing the budget", AdviceCards(study, result)),
            Page.Section("settings", "To repeat it", JobReport.Source(study.Cells[0].Job)));
    }

    private static string Name(Study study, int cell) => $"{cell}: {study.Cells[cell].Label}";

    private static Markup Statistics(Study study, StudyResult result)
    {
        var (header, rows) = StudyTables.CellTable(study, result);
        return Page.Card(
            "Statistics",
            Page.Table(header, rows),
            "Success is reaching the target, and first passage counts its generations.",
            isWide: true);
    }

    private static Markup Comparisons(StudyResult result)
    {
        if (result.Comparisons.Length == 0)
        {
            return Markup.Empty;
        }

        var table = Page.Table([], StudyTables.ComparisonRows(result));
        return Page.Card("Is the difference real?", table, StudyTables.RankTestNote(result), isWide: true);
    }

    private static Markup BestValues(Study study, StudyResult result, List<Trial[]> cells, string cutNote)
    {
        Mark Dot(int cell, int index, Trial trial)
        {
            // Steps of the golden ratio spread a cell's dots vertically, so that equal values do not hide each other.
            var offset = DotSpread * ((index * InverseGoldenRatio % 1) - 0.5);
            var value = result.Cells[cell].Values[index] ?? double.NaN;
            return new Mark(value, cell + offset, $"seed {study.SeedOf(trial.Index)}");
        }

        Series SeriesOf(Trial[] trials, int cell)
        {
            var feasible = trials.Index().Where(each => each.Item.Violation == 0).Take(MostDotsPerCell);
            var dots = feasible.Select(each => Dot(cell, each.Index, each.Item));
            return new Series(Name(study, cell), Stroke.Dots, cell, [.. dots]);
        }

        var across = result.Cells[0].Reference is null ? study.Cells[0].Job.Problem.Objectives[0].Name : "hypervolume";
        var chart = new Chart(across, "cell", [.. cells.Select(SeriesOf)])
        {
            MayLogAcross = true,
            Rows = [.. cells.Select((_, cell) => $"{cell}")],
        };
        return Page.Card(
            "The best value of each trial",
            chart.Draw(),
            $"A dot a trial, for up to {MostDotsPerCell} feasible ones in a cell.{cutNote}");
    }

    private static Markup Passages(Study study, List<Trial[]> cells, string across, Func<Trial, long> cost, string cutNote)
    {
        Series SeriesOf(Trial[] trials, int cell) => new(Name(study, cell), Stroke.Steps, cell, SuccessCurve(trials, cost));

        Series[] series = [.. cells.Select(SeriesOf)];
        if (series.All(each => each.Marks.Count == 0))
        {
            return Markup.Empty;
        }

        var chart = new Chart(across, "% of trials that have reached the target", series) { MayLogAcross = true };
        return Page.Card($"First passage in {across}", chart.Draw(), cutNote);
    }

    /// <summary>The percentage of the trials that have reached the target, against what it cost them.</summary>
    private static Mark[] SuccessCurve(Trial[] trials, Func<Trial, long> cost)
    {
        var costs = trials.Where(trial => trial.FirstPassage is not null).Select(cost).Order().ToList();
        if (costs.Count == 0)
        {
            return [];
        }

        // A long curve is thinned, counting backwards so that its last step is always kept.
        var stride = (costs.Count / MostDotsPerCell) + 1;
        var steps = costs
            .Select((each, rank) => new Mark(each, 100.0 * (rank + 1) / trials.Length))
            .Where((_, rank) => (costs.Count - 1 - rank) % stride == 0);
        return [new Mark(costs[0], 0), .. steps];
    }

    private static IEnumerable<Markup> AdviceCards(Study study, StudyResult result)
    {
        foreach (var (cell, cellResult) in study.Cells.Zip(result.Cells))
        {
            foreach (var advice in cellResult.Advice?.Portfolios ?? [])
            {
                yield return Advice(cell, advice);
            }
        }
    }

    private static Markup Advice(Cell cell, IslandAdvice advice)
    {
        static Mark[] Marks(params IEnumerable<PortfolioForecast> vectors) =>
            [.. vectors.Select(each => new Mark(each.Variance, each.Mean, StudyTables.Shares(each)))];

        var chart = new Chart(
            "variance",
            "mean first passage",
            new Series("other vectors", advice.Islands == 2 ? Stroke.Line : Stroke.Dots, null, Marks(advice.Curve)),
            new Series("efficient", Stroke.Dots, 0, Marks(advice.Curve.Where(each => each.Efficient))),
            new Series("equal shares", Stroke.Dots, 2, Marks(advice.Equal)),
            new Series("best", Stroke.Dots, 1, Marks(advice.Best)));
        var title = cell.Settings.Count == 0 ? $"{advice.Islands} islands" : $"{advice.Islands} islands, {cell.Label}";
        var settings = string.Join('\n', StudyTables.LinesToPaste(advice));
        return Page.Card(title, Markup.Of($"{chart.Draw()}<pre>{settings}</pre>"), $"{StudyTables.Gain(advice)}.");
    }
}
