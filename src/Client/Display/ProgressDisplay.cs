using System.Diagnostics;
using OptCluster.Client.Shell;
using OptCluster.Reports.Text;
using Spectre.Console;

namespace OptCluster.Client.Display;

/// <summary>
/// Shows progress on standard error: redrawn in place on a terminal, and elsewhere as lines at growing intervals.
/// </summary>
internal static class ProgressDisplay
{
    private static readonly TimeSpan FirstLine = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(1);

    /// <summary>How often progress is worth reporting.</summary>
    public static TimeSpan Interval => TimeSpan.FromSeconds(Terminal.IsLive ? 0.25 : 1);

    /// <summary>
    /// Runs the work, passing it a callback for progress, which it must call from one thread at a time.
    /// On a terminal, the display is erased at the end.
    /// </summary>
    public static Task<T> Show<T>(Func<Action<Progress>, Task<T>> work) => Terminal.IsLive ? ShowLive(work) : ShowLines(work);

    private static Task<T> ShowLive<T>(Func<Action<Progress>, Task<T>> work)
    {
        var console = Terminal.Over(Console.Error);
        return console.Live(Text.Empty)
            .AutoClear(true)
            .Overflow(VerticalOverflow.Crop)
            .Cropping(VerticalOverflowCropping.Bottom)
            .StartAsync(screen => work(progress =>
            {
                // What goes through this console takes the panel's place and pushes it down, so the panel is blanked first.
                foreach (var line in WarningLog.TakeNew(progress.Warnings))
                {
                    screen.UpdateTarget(Text.Empty);
                    console.Write(new Text($"warning: {line}\n", Color.Olive));
                }

                screen.UpdateTarget(new LivePanel(progress, console.Profile.Height));
            }));
    }

    private static Task<T> ShowLines<T>(Func<Action<Progress>, Task<T>> work)
    {
        var clock = Stopwatch.StartNew();
        var due = FirstLine;
        HashSet<string> noticed = [];
        return work(progress =>
        {
            WarningLog.Show(progress.Warnings);
            foreach (var notice in progress.Notices)
            {
                if (noticed.Add(notice))
                {
                    Terminal.Warn(notice);
                }
            }

            if (clock.Elapsed >= due)
            {
                var silence = clock.Elapsed < LongestSilence ? clock.Elapsed : LongestSilence;
                due = clock.Elapsed + silence;
                Terminal.Note(Terminal.Safe(OneLine(progress)));
            }
        });
    }

    private static string OneLine(Progress progress)
    {
        var share = progress.Fraction is { } fraction ? $"{Figures.Percent(fraction)} in " : "";
        var facts = progress.Facts.Select(fact => $"{fact.Label} {fact.Value}");
        return string.Join("; ", facts.Prepend(share + progress.Timing));
    }
}
