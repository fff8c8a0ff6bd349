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

    public static Markup Variables(Solution point) => Page.Table([], Rows(point.Variables));

    public static Markup Outputs(Solution point) => Page.Table([], Rows(point.Outputs.Where(output => !point.Objectives.ContainsKey(output.Key))));

    public static Markup Constraints(Solution point) => Page.Table(
        ["constraint", "slack", ""],
        point.Constraints.OrderBy(each => each.Met).ThenBy(each => !Verdicts.Binds(each)).Select(each =>
            new[] { each.Text, Figures.Number(each.Slack, 3), !each.Met ? "missed" : Verdicts.Binds(each) ? "binding" : "" }));

    private static IEnumerable<string[]> Rows(IEnumerable<KeyValuePair<string, JsonElement>> values) => values.SelectMany(each =>
        each.Value.ValueKind == JsonValueKind.Array && each.Value.EnumerateArray().Any(row => row.ValueKind == JsonValueKind.Array)
            ? each.Value.EnumerateArray().Select((row, index) => new[] { $"{each.Key}[{index}]", Figures.Value(row, mostElements: MostValues) })
            : [[each.Key, Figures.Value(each.Value, mostElements: MostValues)]]);
}
