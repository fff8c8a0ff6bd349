using System.Text.Json;
using OptCluster.Client.Display;
using OptCluster.Client.Output;
using OptCluster.Client.Shell;
using OptCluster.Reports.Text;
using Spectre.Console;
using Progress = OptCluster.Client.Display.Progress;

namespace OptCluster.Tests.Display;

public sealed class DisplayTests
{
    private static readonly Progress Busy = new("[bold]名前\e[2J", Seconds: 30, Fraction: 0.25)
    {
        Facts = [("best", "0.5"), ("evaluations", "250,000 of 1,000,000, 17 failed")],
        Trend = [100, 10, 1, 0],
        Table = [["island", "silo"], .. Enumerable.Range(0, 100).Select(island => new[] { $"{island}", "127.0.0.1:11111" })],
        Notices = ["an evaluation failed: [red]" + new string('x', 500) + "\nand more"],
    };

    [Theory]
    [InlineData(120, 40)]
    [InlineData(40, 12)]
    [InlineData(12, 8)]
    public void The_live_panel_fits_the_terminal(int width, int height)
    {
        var lines = Draw(width, height).TrimEnd().Split(Environment.NewLine);

        Assert.InRange(lines.Length, 5, height - 1);
        Assert.All(lines, line => Assert.InRange(line.GetCellWidth(), 0, width - 1));
    }

    [Fact]
    public void The_live_panel_shows_the_time_left_and_takes_no_text_for_markup()
    {
        var screen = Draw(120, 40);

        Assert.Contains("25%  30 s, about 1 min 30 s left", screen);
        Assert.Contains(@"[bold]名前\u001b[2J", screen);
        Assert.Contains("failed: [red]xx", screen);
        Assert.Contains("… and 88 more", screen);
    }

    [Theory]
    [InlineData("█▅▂▁", 100, 10, 1, 0)]
    [InlineData("▁▄▇█", -100, -10, -1, 0)]
    [InlineData("▁▁▁▁", 5, 5, 5, 5)]
    [InlineData("██▁▁", 1e308, 1e308, -1e308, -1e308)]
    public void A_sparkline_shows_the_approach_to_the_last_value(
        string expected, double first, double second, double third, double last) =>
        Assert.Equal(expected, Sparkline.Draw([first, second, third, last], 10));

    [Theory]
    [InlineData("3", "3")]
    [InlineData("5000000000", "5000000000")]
    [InlineData("-0.0", "0")]
    [InlineData("4.99999999999999", "5")]
    [InlineData("1.5e-20", "1.5e-20")]
    [InlineData("\"1.10\"", "1.10")]
    [InlineData("[1, 2, 3, 4]", "[1, 2, 3, … 1 more]")]
    public void A_value_reads_as_the_user_would_write_it(string json, string shown) =>
        Assert.Equal(shown, Figures.Value(JsonElement.Parse(json), mostElements: 3));

    [Theory]
    [InlineData("al_7075", "al_7075")]
    [InlineData("=SUM(A1)", "'=SUM(A1)")]
    [InlineData(" -2+3", "' -2+3")]
    [InlineData("a;=1", "\"a;=1\"")]
    [InlineData("say \"hi\",\nthen", "\"say \"\"hi\"\",\nthen\"")]
    public void A_text_in_csv_stays_a_text(string text, string cell) => Assert.Equal(cell, Csv.Cell(text));

    [Fact]
    public void Control_and_direction_codes_are_shown_rather_than_obeyed() =>
        Assert.Equal(@"é\u001b\u009b\u202e\u000a😀", Terminal.Safe("é\e\u009b\u202e\n😀"));

    private static string Draw(int width, int height)
    {
        using var screen = new StringWriter();
        var console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(screen),
                Ansi = AnsiSupport.No,
                ColorSystem = ColorSystemSupport.NoColors,
            });
        console.Profile.Width = width;
        console.Write(new LivePanel(Busy, height));
        return screen.ToString();
    }
}
