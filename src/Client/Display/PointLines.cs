using System.Text.Json;
using OptCluster.Reports.Text;

namespace OptCluster.Client.Display;

/// <summary>One point as lines of text: its objectives, variables and outputs, and how its constraints stand.</summary>
internal static class PointLines
{
    private const string Indent = "  ";
    private const int MostValues = 40;
    private const int MostConstraints = 12;

    public static IEnumerable<string> Of(Solution point)
    {
        string[][] outputs = [.. Rows(point, [.. point.Outputs.Where(output => !point.Objectives.ContainsKey(output.Key))])];
        string[][] rows =
        [
            .. point.Objectives.Select(objective => new[] { objective.Key, Figures.Number(objective.Value) }),
            [],
            .. Rows(point, [.. point.Variables]),
            .. outputs.Length > 0 ? outputs.Prepend([]) : [],
        ];
        return TextTable.Lines(rows, Indent).Select(line => line.TrimEnd()).Concat(Constraints(point.Constraints));
    }

    private static IEnumerable<string[]> Rows(Solution point, List<KeyValuePair<string, JsonElement>> values)
    {
        foreach (var (name, value) in values.Take(MostValues))
        {
            var rows = Elements.IsTable(value) ? value.EnumerateArray().Take(MostValues) : [value];
            foreach (var (index, row) in rows.Index())
            {
                yield return [index == 0 ? name : "", Elements.Label(point, name, Figures.Value(row))];
            }
        }

        if (values.Count > MostValues)
        {
            yield return [$"… and {Figures.Count(values.Count - MostValues)} more"];
        }
    }

    /// <summary>Those that are missed come first, then those that bind.</summary>
    private static IEnumerable<string> Constraints(IReadOnlyList<ConstraintResult> constraints)
    {
        if (constraints.Count == 0)
        {
            return [];
        }

        var rows = constraints
            .OrderBy(each => each.Met)
            .ThenBy(each => !Verdicts.Binds(each))
            .Take(MostConstraints)
            .Select(each => new[] { StateOf(each), each.Text.Trim().ReplaceLineEndings(" ") });
        var hidden = constraints.Count - MostConstraints;
        string[] more = hidden > 0 ? [$"{Indent}… and {Figures.Count(hidden)} more"] : [];
        return ["", Verdict(constraints), .. TextTable.Lines(rows, Indent), .. more];
    }

    private static string Verdict(IReadOnlyList<ConstraintResult> constraints)
    {
        var total = Figures.Count(constraints.Count);
        var missed = constraints.Count(each => !each.Met);
        var binding = constraints.Count(Verdicts.Binds);
        return missed > 0
            ? $"Not feasible. Constraints missed: {Figures.Count(missed)} of {total}."
            : $"Feasible. Constraints that bind: {Figures.Count(binding)} of {total}.";
    }

    private static string StateOf(ConstraintResult constraint) =>
        !constraint.Met ? $"missed by {Figures.Number(-constraint.Slack, 3)}"
        : Verdicts.Binds(constraint) ? "binding"
        : $"slack {Figures.Number(constraint.Slack, 3)}";
}
