using OptCluster.Grains;
using OptCluster.Reports.Html;
using OptCluster.Reports.Text;

namespace OptCluster.Reports;

/// <summary>
/// A job's <c>report.html</c>: the answer and whether it can be trusted, then pictures of it and of the search.
/// </summary>
internal static class JobReport
{
    private const int MostSettingElements = 16;

    public static string Of(Job job, JobView view)
    {
        var result = view.ReadResult();
        var point = result.Best ?? (result.Front is [{ Feasible: false } closest, ..] ? closest : null);
        return Page.Of(
            job.Name,
            $"{Verdicts.Headline(result)}, with {view.Summary.Algorithm} and seed {result.Seed}",
            Page.Section(
                "answer",
                "The answer",
                WarningCard.Of(result.Warnings),
                Answer(result, point),
                Trust(Checks.Of(job, view, result))),
            Page.Section("picture", "In pictures", ProblemCards.Of(job.Problem, result)),
            Page.Section("details", "At the answer", point is null ? [] : Details(point)),
            Page.Section("search", "The search", SearchCards.Of(job, view, result)),
            Page.Section("settings", "To repeat it", Settings(view, result), Source(job)));
    }

    /// <summary>The job file, with the changes made on the command line.</summary>
    public static Markup Source(Job job)
    {
        const int LongestShown = 20_000;
        if (job.Source is not { Text: var text } source)
        {
            return Markup.Empty;
        }

        var changes = string.Join(' ', source.Overrides.Concat(source.Extensions).Select(change => $"--set {change}"));
        var shown = text.Length > LongestShown ? text[..LongestShown] + "\n…" : text;
        return Page.Card(Path.GetFileName(source.FileName), Markup.Of($"<pre>{shown}</pre>"), changes);
    }

    private static Markup[] Details(Solution point) =>
    [
        CardUnlessEmpty("Constraints", PointTables.Constraints(point)),
        CardUnlessEmpty("Outputs", PointTables.Outputs(point)),
    ];

    private static Markup CardUnlessEmpty(string title, Markup body) => body == Markup.Empty ? body : Page.Card(title, body);

    private static Markup Answer(JobResult result, Solution? point)
    {
        if (point is not null)
        {
            return Page.Card(
                point.Feasible ? "The best point" : "The closest point",
                Markup.Of($"{PointTables.Objectives(point)}{PointTables.Variables(point)}"));
        }

        if (result.Front is not [var first, ..])
        {
            return Page.Card("No answer", Page.Note("No evaluation has succeeded."));
        }

        var ranges = first.Objectives.Keys.Select(name => new[]
        {
            name,
            Figures.Number(result.Front.Min(each => each.Objectives[name])),
            Figures.Number(result.Front.Max(each => each.Objectives[name])),
        });
        var pointCount = Figures.Count(result.Front.Count, "point");
        var size = Markup.Of($"""<p class="figure"><span>a front of</span><strong>{pointCount}</strong></p>""");
        var volume = result.Hypervolume is { } hypervolume ? $" Its hypervolume is {Figures.Number(hypervolume)}." : "";
        return Page.Card(
            "The trade-off",
            Markup.Of($"{size}{Page.Table(["objective", "from", "to"], ranges)}"),
            $"No point of the front beats another on every objective.{volume}");
    }

    private static Markup Trust(IEnumerable<Check> checks) =>
        Page.Card("Can it be trusted?", Markup.Of($"""<ul class="checks">{checks.Select(ListItem)}</ul>"""));

    private static Markup ListItem(Check check)
    {
        var tone = check.Tone.ToString().ToLowerInvariant();
        return Markup.Of($"""<li class="{tone}"><strong>{check.Finding}</strong> {check.Detail}</li>""");
    }

    private static Markup Settings(JobView view, JobResult result)
    {
        string[][] recoveries = view.Recoveries > 0 ? [["recoveries", Figures.Count(view.Recoveries)]] : [];
        var algorithm = result.Algorithm.EnumerateObject().Select(setting => new[]
        {
            $"algorithm.{setting.Name}",
            Figures.Value(setting.Value, Figures.ShortDigits, MostSettingElements),
        });
        string[][] rows =
        [
            ["job", result.Job],
            ["seed", $"{result.Seed}"],
            ["fingerprint", result.Fingerprint],
            ["generations", Figures.Count(result.Generations)],
            .. recoveries,
            .. algorithm,
        ];
        return Page.Card(
            "Settings",
            Page.Table([], rows),
            "The same job and seed give the same fingerprint, unless a time limit ends it.");
    }
}
