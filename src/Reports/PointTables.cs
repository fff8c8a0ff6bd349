using System.Text.Json;
using OptCluster.Reports.Html;
using OptCluster.Reports.Text;

namespace OptCluster.Reports;

/// <summary>One point as tables.</summary>
internal static class PointTables
{
    private const int MostValues = 100;

    public static Markup Objectives(Solution point) => Markup.Join(point.Objectives.Select(objective =>
        Markup.Of($"""<p class="figure"><span>{objective.Key}</span><strong>{Figures.Number(objective.Value)}</strong></p>""")));

    public static Markup Variables(Solution point) => Page.Table([], Rows(point, point.Variables));

    public static Markup Outputs(Solution point) =>
        Page.Table([], Rows(point, point.Outputs.Where(output => !point.Objectives.ContainsKey(output.Key))));

    /// <summary>Those that are missed come first, then those that bind.</summary>
    public static Markup Constraints(Solution point)
    {
        var rows = point.Constraints
            .OrderBy(each => each.Met)
            .ThenBy(each => !Verdicts.Binds(each))
            .Select(each => new[] { each.Text, Figures.Number(each.Slack, 3), StateOf(each) });
        return Page.Table(["constraint", "slack", ""], rows);
    }

    private static string StateOf(ConstraintResult constraint) =>
        !constraint.Met ? "missed"
        : Verdicts.Binds(constraint) ? "binding"
        : "";

    private static IEnumerable<string[]> Rows(Solution point, IEnumerable<KeyValuePair<string, JsonElement>> values) =>
        values.SelectMany(each => Rows(point, each.Key, each.Value));

    private static IEnumerable<string[]> Rows(Solution point, string name, JsonElement value)
    {
        string[] Row(string title, JsonElement shown) =>
            [title, Elements.Label(point, name, Figures.Value(shown, mostElements: MostValues))];

        return Elements.IsTable(value)
            ? value.EnumerateArray().Select((row, index) => Row($"{name}[{index}]", row))
            : [Row(name, value)];
    }
}
