using System.Diagnostics;
using OptCluster.Client.Shell;
using OptCluster.Reports.Text;
using Spectre.Console;

namespace OptCluster.Client.Display;

/// <summary>Shows progress on standard error: redrawn in place on a terminal, and as ever sparser lines anywhere else.</summary>
internal static class ProgressDisplay
{
    private static readonly TimeSpan FirstLine = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(1);

    /// <summary>How often progress is worth reporting.</summary>
    public static TimeSpan Interval => TimeSpan.FromSeconds(Terminal.IsLive ? 0.25 : 1);

    /// <summary>Runs the work, which reports through the action that it is given, from one thread at a time. A terminal is left clean.</summary>
    public static Task<T> Show<T>(Func<Action<Progress>, Task<T>> work) => Terminal.IsLive ? ShowLive(work) : ShowLines(work);

    private static Task<T> ShowLive<T>(Func<Action<Progress>, Task<T>> work)
    {
        var console = Terminal.Over(Console.Error);
        return console.Live(Text.Empty).AutoClear(true).Overflow(VerticalOverflow.Crop).Cropping(VerticalOverflowCropping.Bottom)
            .StartAsync(screen => work(progress => screen.UpdateTarget(new LivePanel(progress, console.Profile.Height))));
    }

    private static Task<T> ShowLines<T>(Func<Action<Progress>, Task<T>> work)
    {
        var (clock, due) = (Stopwatch.StartNew(), FirstLine);
        HashSet<string> warned = [];
        return work(progress =>
        {
            progress.Warnings.Where(warned.Add).ToList().ForEach(Terminal.Warn);
            if (clock.Elapsed >= due)
            {
                due = clock.Elapsed + (clock.Elapsed < LongestSilence ? clock.Elapsed : LongestSilence);
                var share = progress.Fraction is { } fraction ? $"{Figures.Percent(fraction)} in " : "";
                Terminal.Note(Terminal.Safe(string.Join("; ", progress.Facts.Select(fact => $"{fact.Label} {fact.Value}").Prepend(share + progress.Timing))));
            }
        });
    }
}
