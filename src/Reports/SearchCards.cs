using OptCluster.Grains;
using OptCluster.Model;
using OptCluster.Operators.Migration;
using OptCluster.Reports.Charts;
using OptCluster.Reports.Html;
using OptCluster.Reports.Text;
using OptCluster.Search;

namespace OptCluster.Reports;

/// <summary>Pictures of how the search went.</summary>
internal static class SearchCards
{
    private const int MostMatrixIslands = 16;

    public static IEnumerable<Markup> Of(Job job, JobView view, JobResult result)
    {
        var isFeasible = view.History.Any(entry => entry.Standing.IsFeasible);
        var figure =
            !isFeasible ? "least violation"
            : job.Problem.Objectives is [var only] ? $"best {only.Name}"
            : "hypervolume";

        // Once anything is feasible the charts show the objective, and NaN leaves the infeasible entries out.
        double Height(Fitness standing) =>
            !isFeasible ? standing.Violation
            : standing.IsFeasible ? view.Orient(standing.Objective)
            : double.NaN;

        double IslandHeight(HistoryEntry entry, int island) =>
            island < entry.Islands.Length ? Height(entry.Islands[island]) : double.NaN;

        Series SeriesOf(string name, Stroke stroke, int colour, Func<HistoryEntry, double> height) =>
            new(name, stroke, colour, [.. view.History.Select(entry => new Mark(entry.Evaluations, height(entry)))]);

        Series[] islands =
        [
            .. result.Islands.Take(History.MostIslands).Select(island => SeriesOf(
                $"{island.Index}: {island.Kind}",
                Stroke.Steps,
                island.Index,
                entry => IslandHeight(entry, island.Index))),
        ];
        var shown = result.Islands.Count > islands.Length
            ? $"The first {islands.Length} of {Figures.Count(result.Islands.Count, "island")}."
            : "";
        return
        [
            Page.Card(
                "Convergence",
                Plot(figure, SeriesOf("", Stroke.Steps, 0, entry => Height(entry.Standing))),
                isFeasible && job.Problem.Constraints.Length > 0 ? "From the first feasible point on." : ""),
            islands.Length > 1 ? Page.Card("Convergence of each island", Plot(figure, islands), shown) : Markup.Empty,
            Page.Card(
                "Diversity",
                Plot("mean spread within an island", SeriesOf("", Stroke.Line, 2, entry => entry.Diversity)),
                "About 1 for points drawn at random, and 0 when all are alike."),
            Page.Card(
                "Resource shares",
                Shares(result),
                result.FoundBy is { } finder ? $"Island {finder} found the best point." : ""),
            job.Algorithm is IMigratesByMatrix { Migration: { Islands: > 1 } matrix } ? Migration(matrix) : Markup.Empty,
        ];
    }

    private static Markup Plot(string figure, params Series[] series) =>
        new Chart("evaluations", figure, series) { MayLogAcross = true, MayLogUp = true }.Draw();

    private static Markup Shares(JobResult result) => Page.Table(
        ["island", "kind", "evaluations", "share", "best"],
        result.Islands.Select(island => new[]
        {
            Page.Text($"{island.Index}"),
            Page.Text(island.Part is null ? island.Kind : $"{island.Kind}: {island.Part}"),
            Page.Text(Figures.Count(island.Evaluations)),
            Page.Bar((double)island.Evaluations / Math.Max(1, result.Evaluations)),
            Page.Text(island.Best is { } best ? Figures.Number(best, Figures.ShortDigits) : "-"),
        }));

    private static Markup Migration(MigrationMatrix matrix)
    {
        var islands = Enumerable.Range(0, Math.Min(matrix.Islands, MostMatrixIslands)).ToList();
        var highest = matrix.Links.Select(link => link.Rate).DefaultIfEmpty().Max();
        var linksFrom = matrix.Links
            .SelectMany(link => new[]
            {
                (From: link.First, To: link.Second, link.Rate),
                (From: link.Second, To: link.First, link.Rate),
            })
            .ToLookup(link => link.From);

        Markup Cell(int row, int column)
        {
            if (row == column)
            {
                var staying = Math.Max(0, 1 - linksFrom[row].Sum(link => link.Rate));
                return Markup.Of($"""<span class="stays">{staying:0.###}</span>""");
            }

            var rate = linksFrom[row].Where(link => link.To == column).Sum(link => link.Rate);
            return rate > 0
                ? Markup.Of($"""<span class="heat" style="--heat:{15 + (35 * rate / highest):0}%">{rate:0.####}</span>""")
                : Page.Text("·");
        }

        var table = Page.Table(
            ["", .. islands.Select(island => $"{island}")],
            islands.Select(row => islands.Select(column => Cell(row, column)).Prepend(Markup.Of($"<b>{row}</b>"))));
        var shown = matrix.Islands > islands.Count
            ? $" The first {islands.Count} of {Figures.Count(matrix.Islands, "island")}."
            : "";
        return Page.Card("Migration matrix", table, $"The share of a population that two islands swap at each exchange.{shown}");
    }
}
