using System.Text.Json;
using OptCluster.Input.Documents;
using OptCluster.Jobs.Results;
using OptCluster.Model;
using OptCluster.Problems.Formulas;
using OptCluster.Problems.Tours;
using OptCluster.Programs;
using OptCluster.Reports.Charts;
using OptCluster.Reports.Html;
using OptCluster.Reports.Text;

namespace OptCluster.Reports;

/// <summary>Pictures of the answer itself: a front, a tour, or a model over its data.</summary>
internal static class ProblemCards
{
    private const int MostPlottedObjectives = 4;
    private const int MostDots = 2_000;
    private const int MostReadablePoints = 500;

    public static IEnumerable<Markup> Of(Problem problem, JobResult result) => (problem, result) switch
    {
        (_, { Front: [{ Feasible: true }, ..] }) => Front(problem, Thin(result.Front, MostReadablePoints)),
        (TourProblem { Display.Count: > 0 } tour, { Best: { } best }) => [Tour(tour, best)],
        (FormulaProblem { Fit: { } fit }, { Best: { } best }) => Fitted(fit, ValuesOf(problem, best), []),
        (OutputProblem { Formulas.Fit: { } fit } model, { Best: { } best }) => Fitted(fit, ValuesOf(problem, best), OutputsOf(model, best)),
        _ => [],
    };

    private static List<T> Thin<T>(IReadOnlyList<T> items, int most) =>
        items.Count <= most ? [.. items] : [.. Enumerable.Range(0, most).Select(i => items[(int)((long)i * (items.Count - 1) / (most - 1))])];

    private static IEnumerable<Markup> Front(Problem problem, List<Solution> front)
    {
        static string Title(Objective objective) => $"{objective.Name} ({(objective.IsMaximized ? "more" : "less")} is better)";

        var plotted = problem.Objectives.Take(MostPlottedObjectives).ToList();
        var charts =
            from second in Enumerable.Range(1, plotted.Count - 1)
            from across in plotted[..second]
            let up = plotted[second]
            let marks = front.Select((point, i) => new Mark(point.Objectives[across.Name], point.Objectives[up.Name], Point: i))
            select Page.Card(
                $"The front: {up.Name} against {across.Name}", new Chart(Title(across), Title(up), new Series("", Stroke.Dots, 0, [.. marks])).Draw());
        var middle = front.Count / 2;
        var panels = front.Select((point, i) =>
            Markup.Of($"""<div data-panel="{i}"{(i == middle ? "" : " hidden")}>{PointTables.Objectives(point)}{PointTables.Variables(point)}</div>"""));
        var picker = Markup.Of($"""<input id="point" type="range" min="0" max="{front.Count - 1}" value="{middle}" aria-label="point of the front">{panels}""");
        return charts.Take(1)
            .Append(Page.Card("Read off a point", picker, "Point at a dot, or move the slider. front.csv has them all."))
            .Concat(charts.Skip(1));
    }

    private static Markup Tour(TourProblem problem, Solution best)
    {
        var sites = problem.NodeNumbers.Zip(problem.Display).ToDictionary();
        Mark[] stops = [.. best.Variables[TourProblem.VariableName].EnumerateArray()
            .Select(node => new Mark(sites[node.GetInt64()].X, sites[node.GetInt64()].Y, $"node {node}"))];
        Series[] series = [new("", Stroke.Line, 0, [.. stops, stops[0]]), new("", Stroke.Dots, 1, stops.Length <= MostDots ? stops : [])];
        return Page.Card(
            "The tour",
            new Chart("x", "y", series) { IsMap = true }.Draw(),
            $"{Figures.Count(stops.Length, "node")}; point at one for its number.",
            isWide: true);
    }

    private static IEnumerable<Markup> Fitted(Fit fit, double[] values, double[] outputs)
    {
        var (observed, predicted) = fit.At(values, outputs);
        var columns = fit.Columns.Where(column => column.Values.Length == observed.Length).ToList();

        // Only a model of one column is a curve; any other is shown against what was observed.
        var (across, places) = columns is [var only] ? only : (fit.ObservedName, observed);
        var rows = Thin([.. Enumerable.Range(0, observed.Length).OrderBy(row => places[row])], MostDots);
        Mark[] Marks(Func<int, double> height) => [.. rows.Select(row => new Mark(places[row], height(row), $"data row {row + 1}"))];

        var chart = columns.Count == 1
            ? new Chart(
                across,
                fit.ObservedName,
                new Series("observed", Stroke.Dots, 0, Marks(row => observed[row])),
                new Series("model", Stroke.Line, 1, Marks(row => predicted[row])))
            : new Chart(
                across,
                "model",
                new Series("a perfect fit", Stroke.Line, null, Marks(row => observed[row])),
                new Series("model", Stroke.Dots, 0, Marks(row => predicted[row])));
        var residuals = new Chart(
            across,
            "observed − model",
            new Series("", Stroke.Line, null, Marks(_ => 0)),
            new Series("", Stroke.Dots, 0, Marks(row => observed[row] - predicted[row])));
        var error = Math.Sqrt(observed.Zip(predicted, (one, other) => (one - other) * (one - other)).Average());
        return
        [
            Page.Card(
                "The data and the fitted model",
                chart.Draw(),
                $"The root mean square error is {Figures.Number(error, 3)} over {Figures.Count(observed.Length, "row")}."),
            Page.Card("Residuals", residuals.Draw(), "A pattern here means that the model misses something."),
        ];
    }

    private static double[] ValuesOf(Problem problem, Solution point) =>
        problem.ReadVariables(
            JsonReader.Read(JsonSerializer.Serialize(point.Variables, ResultJson.Readable.IReadOnlyDictionaryStringJsonElement), "result.json"), "best");

    private static double[] OutputsOf(OutputProblem problem, Solution point) =>
    [
        .. Elements.Flatten(problem.Outputs.Outputs.Select(output => KeyValuePair.Create(output.Name, point.Outputs[output.Name])))
            .Select(output => output.Value.ValueKind == JsonValueKind.Number ? output.Value.GetDouble() : double.NaN),
    ];
}
