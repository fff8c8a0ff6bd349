using OptCluster.Client.Shell;
using OptCluster.Reports.Text;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace OptCluster.Client.Display;

/// <summary>
/// Draws progress for a terminal.
/// Lines are cut to its width and rows to its height, since a line that wraps cannot be redrawn.
/// </summary>
internal sealed class LivePanel(Progress progress, int height) : Renderable
{
    private const int NarrowestChart = 4;
    private const int WidestChart = 40;
    private const int MostRows = 12;
    private const int RoomBesideBar = 36;
    private const int RoomBesideTrend = 16;

    /// <summary>The gap above the table, its header, its "… and more" line, and the line that the cursor rests on.</summary>
    private const int LinesAroundRows = 4;

    private static readonly Style Strong = new(decoration: Decoration.Bold);
    private static readonly Style Faint = new(decoration: Decoration.Dim);

    protected override IEnumerable<Segment> Render(RenderOptions options, int maxWidth)
    {
        int ChartWidth(int roomBeside) => Math.Clamp(maxWidth - roomBeside, NarrowestChart, WidestChart);

        List<Segment[]> lines = [[new Segment(Terminal.Safe(progress.Title), Strong)], Bar(ChartWidth(RoomBesideBar))];
        var facts = progress.Facts.Select(fact => new[] { fact.Label, fact.Value }).ToList();
        if (progress.Trend.Count > 1)
        {
            facts.Add(["trend", Sparkline.Draw(progress.Trend, ChartWidth(RoomBesideTrend))]);
        }

        lines.AddRange(TextTable.Lines(facts).Select(line => new[] { new Segment(line) }));
        lines.AddRange(progress.Notices.Select(notice => new[] { new Segment(Terminal.Safe(notice), Color.Olive) }));
        lines.AddRange(Rows(Math.Min(MostRows, height - lines.Count - LinesAroundRows)));
        return lines.SelectMany(line => Cut(line, maxWidth - 1).Append(Segment.LineBreak));
    }

    private Segment[] Bar(int width)
    {
        if (progress.Fraction is not { } fraction)
        {
            return [new Segment(progress.Timing)];
        }

        var filled = (int)(Math.Clamp(fraction, 0, 1) * width);
        return
        [
            new Segment(new string('━', filled), Color.Green),
            new Segment(new string('─', width - filled), Faint),
            new Segment($" {Figures.Percent(fraction)}  {progress.Timing}"),
        ];
    }

    private IEnumerable<Segment[]> Rows(int room)
    {
        if (room < 1 || progress.Table.Count < 2)
        {
            return [];
        }

        var hidden = progress.Table.Count - 1 - room;
        var lines = TextTable.Lines(progress.Table.Take(1 + room))
            .Select((line, index) => new Segment(line, index == 0 ? Faint : Style.Plain));
        Segment[] more = hidden > 0 ? [new Segment($"… and {Figures.Count(hidden)} more", Faint)] : [];
        return lines.Concat(more).Prepend(new Segment(" ")).Select(segment => new[] { segment });
    }

    private static List<Segment> Cut(Segment[] line, int width) => Segment.Truncate(line, Math.Max(1, width));
}
