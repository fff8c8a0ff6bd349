using System.Globalization;
using System.Text.RegularExpressions;

namespace OptCluster.Input.Documents;

/// <summary>
/// Lengths of time as people write them: <c>90s</c>, <c>1.5 hours</c>, <c>1h30m</c>, or a bare number of seconds.
/// </summary>
internal static partial class Durations
{
    private const double LeastSeconds = 1e-6;
    private const double MostSeconds = 100 * 365.25 * 86_400;

    /// <summary>Null for anything but a positive length of at most a century.</summary>
    public static TimeSpan? Read(string text)
    {
        if (!NodeValues.TryParseNumber(text, out var seconds))
        {
            var groups = AmountsWithUnits().Match(text.Trim()).Groups;
            seconds = groups["amount"].Captures.Zip(groups["unit"].Captures, ToSeconds).Sum();
        }

        return seconds is >= LeastSeconds and <= MostSeconds ? TimeSpan.FromSeconds(seconds) : null;
    }

    /// <summary>The length in the largest unit that keeps it whole.</summary>
    public static string Write(TimeSpan duration) =>
        duration.Ticks % TimeSpan.TicksPerHour == 0 ? FormattableString.Invariant($"{duration.TotalHours}h")
        : duration.Ticks % TimeSpan.TicksPerMinute == 0 ? FormattableString.Invariant($"{duration.TotalMinutes}m")
        : FormattableString.Invariant($"{duration.TotalSeconds:0.######}s");

    private static double ToSeconds(Capture amount, Capture unit) =>
        double.Parse(amount.ValueSpan, CultureInfo.InvariantCulture) * SecondsIn(unit.Value);

    private static double SecondsIn(string unit) => unit.ToLowerInvariant() switch
    {
        "ms" or "millisecond" or "milliseconds" => 0.001,
        "s" or "sec" or "secs" or "second" or "seconds" => 1,
        "m" or "min" or "mins" or "minute" or "minutes" => 60,
        "h" or "hr" or "hrs" or "hour" or "hours" => 3_600,
        "d" or "day" or "days" => 86_400,
        _ => double.NaN,
    };

    [GeneratedRegex(@"^(?:(?<amount>[0-9]{1,12}(?:\.[0-9]{1,12})?|\.[0-9]{1,12})\s*(?<unit>[a-zA-Z]{1,12})\s*){1,5}$")]
    private static partial Regex AmountsWithUnits();
}
