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
        (OutputProblem { Formulas.Fit: { } fit } userCode, { Best: { } best }) =>
            Fitted(fit, ValuesOf(problem, best), OutputsOf(userCode, best)),
        _ => [],
    };

    /// <summary>At most so many of the items, evenly spaced from the first to the last.</summary>
    private static List<T> Thin<T>(IReadOnlyList<T> items, int most) => items.Count <= most
        ? [.. items]
        : [.. Enumerable.Range(0, most).Select(i => items[(int)((long)i * (items.Count - 1) / (most - 1))])];

    /// <summary>A chart for each pair of objectives, with the point picker beside the first.</summary>
    private static IEnumerable<Markup> Front(Problem problem, List<Solution> front)
    {
        var plotted = problem.Objectives.Take(MostPlottedObjectives).ToList();
        List<Markup> charts = [];
        for (var up = 1; up < plotted.Count; up++)
        {
            for (var across = 0; across < up; across++)
            {
                charts.Add(FrontChart(front, plotted[across], plotted[up]));
            }
        }

        return [.. charts.Take(1), PointPicker(front), .. charts.Skip(1)];
    }

    private static Markup FrontChart(List<Solution> front, Objective across, Objective up)
    {
        static string Title(Objective objective) => $"{objective.Name} ({(objective.IsMaximized ? "more" : "less")} is better)";

        var marks = front.Select((point, i) => new Mark(point.Objectives[across.Name], point.Objectives[up.Name], Point: i));
        var chart = new Chart(Title(across), Title(up), new Series("", Stroke.Dots, 0, [.. marks]));
        return Page.Card($"The front: {up.Name} against {across.Name}", chart.Draw());
    }

    /// <summary>A slider, and a panel for each point. The page's script shows only the chosen point's panel.</summary>
    private static Markup PointPicker(List<Solution> front)
    {
        var middle = front.Count / 2;
        var last = front.Count - 1;
        var slider = Markup.Of(
            $"""<input id="point" type="range" min="0" max="{last}" value="{middle}" aria-label="point of the front">""");
        var panels = front.Select((point, i) =>
        {
            var hidden = i == middle ? "" : " hidden";
            var tables = Markup.Of($"{PointTables.Objectives(point)}{PointTables.Variables(point)}");
            return Markup.Of($"""<div data-panel="{i}"{hidden}>{tables}</div>""");
        });
        return Page.Card(
            "Read off a point",
            Markup.Of($"{slider}{panels}"),
            "Point at a dot, or move the slider. front.csv has them all.");
    }

    private static Markup Tour(TourProblem problem, Solution best)
    {
        var sites = problem.NodeNumbers.Zip(problem.Display).ToDictionary();
        Mark StopAt(JsonElement node)
        {
            var site = sites[node.GetInt64()];
            return new Mark(site.X, site.Y, $"node {node}");
        }

        Mark[] stops = [.. best.Variables[TourProblem.VariableName].EnumerateArray().Select(StopAt)];
        Series[] series =
        [
            new("", Stroke.Line, 0, [.. stops, stops[0]]),
            new("", Stroke.Dots, 1, stops.Length <= MostDots ? stops : []),
        ];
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
        Mark[] Marks(Func<int, double> height) =>
            [.. rows.Select(row => new Mark(places[row], height(row), $"data row {row + 1}"))];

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

    private static double[] ValuesOf(Problem problem, Solution point)
    {
        var json = JsonSerializer.Serialize(point.Variables, ResultJson.Readable.IReadOnlyDictionaryStringJsonElement);
        return problem.ReadVariables(JsonReader.Read(json, "result.json"), "best");
    }

    private static double[] OutputsOf(OutputProblem problem, Solution point)
    {
        static double NumberOf(JsonElement value) => value.ValueKind == JsonValueKind.Number ? value.GetDouble() : double.NaN;

        var outputs = problem.Outputs.Outputs.Select(output => KeyValuePair.Create(output.Name, point.Outputs[output.Name]));
        return [.. Elements.Flatten(outputs).Select(element => NumberOf(element.Value))];
    }
}
