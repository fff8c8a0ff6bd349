using System.Globalization;
using OptCluster.Numerics;
using static System.FormattableString;

namespace OptCluster.Model.Scales;

/// <summary>The values of an E series (IEC 60063) within some bounds.</summary>
internal sealed class PreferredNumbers : Ladder
{
    // Eight of these differ from the rounded powers of ten, since they are older than the standard.
    private static readonly int[] E24 =
        [100, 110, 120, 130, 150, 160, 180, 200, 220, 240, 270, 300, 330, 360, 390, 430, 470, 510, 560, 620, 680, 750, 820, 910];

    // The standard has 920 where the rounded power of ten is 919.
    private static readonly int[] E192 =
    [
        .. Enumerable.Range(0, 192)
            .Select(i => (int)Math.Round(100 * Elementary.Pow(10, i / 192.0)))
            .Select(digits => digits == 919 ? 920 : digits),
    ];

    private readonly double[] values;

    /// <param name="perDecade">The series' number, such as 24.</param>
    /// <param name="min">A positive bound.</param>
    /// <param name="max">A finite bound.</param>
    /// <param name="onlyWhole">Whether to leave out values such as 1.5.</param>
    public PreferredNumbers(int perDecade, double min, double max, bool onlyWhole)
    {
        // Each series is every second value of the next finer one.
        var finest = perDecade <= E24.Length ? E24 : E192;
        int[] decade = [.. finest.Where((_, i) => i % (finest.Length / perDecade) == 0)];
        var first = (int)Math.Floor(Elementary.Log10(min)) - 3;
        var last = (int)Math.Floor(Elementary.Log10(max)) - 1;

        // A bound from a formula, such as 4.7 * 1e-9, may miss its value by a rounding error.
        bool IsWithin(double value) => value >= min * (1 - RoundingShare) && value <= max * (1 + RoundingShare);

        values =
        [
            .. Enumerable.Range(first, last - first + 1)
                .SelectMany(_ => decade, (exponent, digits) => Invariant($"{digits}e{exponent}"))
                .Select(text => double.Parse(text, CultureInfo.InvariantCulture))
                .Where(value => IsWithin(value) && (!onlyWhole || double.IsInteger(value)))
                .Distinct(),
        ];
    }

    public static string[] Names { get; } = ["E6", "E12", "E24", "E48", "E96", "E192"];

    public override long Count => values.Length;

    public override double At(long level) => values[level];

    public override long LevelOf(double value)
    {
        var found = Array.BinarySearch(values, value);
        var above = Math.Min(found < 0 ? ~found : found, values.Length - 1);
        return above > 0 && value - values[above - 1] < values[above] - value ? above - 1 : above;
    }

    public override double StepAt(long level) => values[level] / 100;
}
