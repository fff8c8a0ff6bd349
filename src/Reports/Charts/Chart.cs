using OptCluster.Reports.Html;

namespace OptCluster.Reports.Charts;

internal enum Stroke
{
    Line,

    /// <summary>Each value holds until the next.</summary>
    Steps,
    Dots,
}

/// <summary>
/// A place on a chart. A dot shows its label on hover, and one with a <see cref="Point"/> selects that point of the front.
/// </summary>
internal readonly record struct Mark(double X, double Y, string? Label = null, int? Point = null);

/// <summary>A series with a name is in the legend. <see cref="Colour"/> counts through the palette; null is grey.</summary>
internal sealed record Series(string Name, Stroke Stroke, int? Colour, IReadOnlyList<Mark> Marks);

/// <summary>
/// Draws series as SVG that stretches to its card. The labels are HTML around the SVG, so they keep their size on a phone
/// and follow the page's colours. A chart library's image would do neither, and this adds next to nothing to a run's time.
/// </summary>
internal sealed class Chart(string across, string up, params IReadOnlyList<Series> series)
{
    private const int Side = 1_000;
    private const int Colours = 8;
    private const int MostSparseDots = 300;
    private const int MostLabelCharacters = 40;

    public bool MayLogAcross { get; init; }

    public bool MayLogUp { get; init; }

    /// <summary>Whether the axes are left out, and a unit is as long across as up.</summary>
    public bool IsMap { get; init; }

    /// <summary>Names for the whole numbers up the chart, in place of ticks.</summary>
    public IReadOnlyList<string> Rows { get; init; } = [];

    public Markup Draw()
    {
        Mark[] marks = [.. series.SelectMany(each => each.Marks).Where(IsFinite)];
        if (marks.Length == 0)
        {
            return Page.Note("There is nothing to draw yet.");
        }

        IEnumerable<double> xValues = IsMap ? Square(marks, mark => mark.X) : marks.Select(mark => mark.X);
        IEnumerable<double> yValues =
            IsMap ? Square(marks, mark => mark.Y)
            : Rows.Count > 0 ? [-0.5, Rows.Count - 0.5]
            : marks.Select(mark => mark.Y);
        var x = new Axis(across, xValues, MayLogAcross);
        var y = new Axis(up, yValues, MayLogUp);

        var drawn = series.Select(each => Draw(each, x, y));
        var scaling = Markup.Of($"viewBox=\"0 0 {Side} {Side}\" preserveAspectRatio=\"none\"");
        var svg = Markup.Of($"""<svg {scaling} role="img" aria-label="{up} against {across}">{drawn}</svg>""");
        return IsMap ? Markup.Of($"""<div class="plot map">{svg}</div>""") : Frame(svg, x, y);
    }

    private static bool IsFinite(Mark mark) => double.IsFinite(mark.X) && double.IsFinite(mark.Y);

    /// <summary>The range, in one coordinate, of the smallest square that is centred on the marks and holds them all.</summary>
    private static double[] Square(Mark[] marks, Func<Mark, double> coordinate)
    {
        var width = marks.Max(mark => mark.X) - marks.Min(mark => mark.X);
        var height = marks.Max(mark => mark.Y) - marks.Min(mark => mark.Y);
        var half = Math.Max(width, height) / 2;
        var middle = (marks.Min(coordinate) + marks.Max(coordinate)) / 2;
        return [middle - half, middle + half];
    }

    private static string ClassOf(Series each) => each.Colour is { } colour ? $"c{colour % Colours}" : "grey";

    private static Markup Draw(Series each, Axis x, Axis y)
    {
        var places = each.Marks
            .Where(IsFinite)
            .Select(mark => (Mark: mark, X: Side * x.Share(mark.X), Y: Side * (1 - y.Share(mark.Y))))
            .ToList();
        if (each.Stroke == Stroke.Dots || places.Count == 1)
        {
            var dots = places.Select(at => Dot(at.Mark, at.X, at.Y));
            var density = places.Count > MostSparseDots ? " dense" : "";
            return Markup.Of($"""<g class="dots {ClassOf(each)}{density}">{dots}</g>""");
        }

        var path = places.Select((at, i) =>
            i == 0 ? Markup.Of($"M{at.X:0.#} {at.Y:0.#}")
            : each.Stroke == Stroke.Steps ? Markup.Of($"H{at.X:0.#}V{at.Y:0.#}")
            : Markup.Of($"L{at.X:0.#} {at.Y:0.#}"));
        return Markup.Of($"""<path class="line {ClassOf(each)}" d="{path}"><title>{each.Name}</title></path>""");
    }

    private static Markup Dot(Mark mark, double x, double y)
    {
        var point = mark.Point is { } index ? Markup.Of($" data-point=\"{index}\"") : Markup.Empty;
        var label = mark.Label is { } text ? Markup.Of($"<title>{text}</title>") : Markup.Empty;
        return Markup.Of($"""<path d="M{x:0.#} {y:0.#}h0"{point}>{label}</path>""");
    }

    private Markup Frame(Markup svg, Axis x, Axis y)
    {
        IEnumerable<(double Share, string Label)> namedRows = Rows.Select((name, row) => (y.Share(row), name));
        var rows = (Rows.Count > 0 ? namedRows : y.Ticks()).ToList();
        var longestRowLabel = rows.Max(tick => (int?)tick.Label.Length) ?? 0;
        var rowLabels = rows.Select(tick =>
            Markup.Of($"""<span class="row" style="bottom:{100 * tick.Share:0.##}%"><b>{tick.Label}</b></span>"""));

        // Long labels would run into each other on a narrow screen, so every second one is then left out.
        var columns = x.Ticks().ToList();
        var every = columns.Sum(tick => tick.Label.Length + 2) > MostLabelCharacters ? 2 : 1;
        var columnLabels = columns.Where((_, i) => i % every == 0).Select(tick =>
            Markup.Of($"""<span class="column" style="left:{100 * tick.Share:0.##}%"><b>{tick.Label}</b></span>"""));

        return Markup.Of($"""
            <p class="axis">{y.Title}</p>
            <div class="plot" style="margin-left:{longestRowLabel}ch">
            {rowLabels}
            {columnLabels}
            {svg}</div>
            <p class="axis across">{x.Title}</p>
            {Legend()}
            """);
    }

    private Markup Legend()
    {
        var entries = series
            .Where(each => each.Name != "")
            .Select(each => Markup.Of($"""<li class="{ClassOf(each)}">{each.Name}</li>"""))
            .ToList();
        return entries.Count > 1 ? Markup.Of($"""<ul class="legend">{entries}</ul>""") : Markup.Empty;
    }
}
