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
        string[][] outputs = [.. Rows(point.Outputs.Where(output => !point.Objectives.ContainsKey(output.Key)).ToList())];
        string[][] rows =
        [
            .. point.Objectives.Select(objective => new[] { objective.Key, Figures.Number(objective.Value) }),
            [],
            .. Rows([.. point.Variables]),
            .. outputs.Length > 0 ? outputs.Prepend([]) : [],
        ];
        return TextTable.Lines(rows, Indent).Select(line => line.TrimEnd()).Concat(Constraints(point.Constraints));
    }

    private static IEnumerable<string[]> Rows(List<KeyValuePair<string, JsonElement>> values)
    {
        foreach (var (name, value) in values.Take(MostValues))
        {
            var isTable = value.ValueKind == JsonValueKind.Array && value.EnumerateArray().Any(row => row.ValueKind == JsonValueKind.Array);
            foreach (var (index, row) in (isTable ? value.EnumerateArray().Take(MostValues) : [value]).Index())
            {
                yield return [index == 0 ? name : "", Figures.Value(row)];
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

        var (missed, binding) = (constraints.Count(each => !each.Met), constraints.Count(Verdicts.Binds));
        var verdict = missed > 0 ? $"Not feasible. Constraints missed: {Figures.Count(missed)} of {Figures.Count(constraints.Count)}."
            : $"Feasible. Constraints that bind: {Figures.Count(binding)} of {Figures.Count(constraints.Count)}.";
        var rows = constraints.OrderBy(each => !each.Met ? 0 : Verdicts.Binds(each) ? 1 : 2).Take(MostConstraints).Select(each => new[]
        {
            !each.Met ? $"missed by {Figures.Number(-each.Slack, 3)}" : Verdicts.Binds(each) ? "binding" : $"slack {Figures.Number(each.Slack, 3)}",
            each.Text.Trim().ReplaceLineEndings(" "),
        });
        string[] more = constraints.Count > MostConstraints ? [$"{Indent}… and {Figures.Count(constraints.Count - MostConstraints)} more"] : [];
        return ["", verdict, .. TextTable.Lines(rows, Indent), .. more];
    }
}
