using System.Text.Json;
using OptCluster.Client.Shell;
using OptCluster.Grains;
using OptCluster.Reports;
using OptCluster.Reports.Text;

namespace OptCluster.Client.Display;

/// <summary>The short account of a job that a person reads: the answer, and whether it can be trusted.</summary>
internal static class Summary
{
    private const string Indent = "  ";
    private const int MostFrontRows = 12;
    private const int MostFrontVariables = 6;
    private const int MostFrontElements = 3;

    public static void Print(JobView view, JobResult result)
    {
        var points = result.Best is { } best ? [best] : result.Front;
        var isInfeasible = points is [{ Feasible: false }, ..];
        var tone = result.Status switch
        {
            JobStatus.Failed => Tone.Bad,
            JobStatus.Completed when !isInfeasible => Tone.Good,
            _ => Tone.Doubtful,
        };
        Terminal.Print($"{Terminal.Safe(view.Summary.Name)}: {Verdicts.Headline(result)}", tone);
        if (isInfeasible)
        {
            var violation = Figures.Number(points[0].Violation);
            Terminal.Print($"Found nothing feasible. This point comes closest, with a violation of {violation}.", Tone.Doubtful);
        }

        if (points.Count > 0)
        {
            Terminal.Print();
            Terminal.Print(result.Best is not null || isInfeasible ? PointLines.Of(points[0]) : Front(result));
        }

        Terminal.Print();
        if (SearchVerdict.Of(view, result) is { } verdict)
        {
            Terminal.Print($"{verdict.Finding}. {verdict.Detail}", verdict.Tone);
        }

        Terminal.Print(Provenance(result));
    }

    private static IEnumerable<string> Front(JobResult result)
    {
        var front = result.Front;
        var shown = Math.Min(front.Count, MostFrontRows);
        var volume = result.Hypervolume is { } hypervolume ? $", hypervolume {Figures.Number(hypervolume)}" : "";
        var ending = shown < front.Count ? $"; {shown} of them, from end to end:" : ":";
        var title = $"A front of {Figures.Count(front.Count, "point")}{volume}{ending}";

        string WithUnit(string name) => result.Units?.GetValueOrDefault(name) is { } unit ? $"{name} ({unit})" : name;
        var header = front[0].Objectives.Keys.Concat(front[0].Variables.Keys.Take(MostFrontVariables).Select(WithUnit));
        var evenlySpaced = Enumerable.Range(0, shown).Select(row => front[row * (front.Count - 1) / Math.Max(1, shown - 1)]);
        return TextTable.Lines([header, .. evenlySpaced.Select(FrontRow)], Indent).Prepend(title);
    }

    private static IEnumerable<string> FrontRow(Solution point) =>
    [
        .. point.Objectives.Values.Select(value => Figures.Number(value, Figures.ShortDigits)),
        .. point.Variables.Values.Take(MostFrontVariables).Select(Abbreviate),
    ];

    private static string Abbreviate(JsonElement value) =>
        value.ValueKind == JsonValueKind.Null ? "(inactive)"
        : Elements.IsTable(value) ? $"{value.GetArrayLength()}×{value[0].GetArrayLength()} table"
        : Figures.Value(value, Figures.ShortDigits, MostFrontElements);

    private static IEnumerable<string> Provenance(JobResult result)
    {
        if (result is { FailedEvaluations: > 0, Status: not JobStatus.Failed })
        {
            yield return $"{Figures.Count(result.FailedEvaluations, "evaluation")} failed. The first: {result.FirstFailure}";
        }

        if (result.Versions.Count > 1)
        {
            var versions = string.Join(" and ", result.Versions);
            yield return $"Versions {versions} of OptCluster ran this job, so another run may not repeat it.";
        }

        var algorithm = result.Algorithm.GetProperty("name").GetString();
        var finder = result.Islands.FirstOrDefault(island => island.Index == result.FoundBy) is { } found
            ? $", found by island {found.Index} ({found.Kind})"
            : "";
        yield return $"Algorithm {algorithm}{finder}. Seed {result.Seed}, fingerprint {result.Fingerprint}.";
    }
}
