using System.Collections.Concurrent;
using System.Globalization;
using OptCluster.Numerics;
using static System.FormattableString;

namespace OptCluster.Model.Scales;

/// <summary>The values of an E series (IEC 60063) within some bounds.</summary>
internal sealed class PreferredNumbers : Ladder
{
    // A series runs from 1e-150 to 1e150, which is the largest bound.
    private const int MostDecades = 150;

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

    // Variables share each series, so that an array with many different bounds costs no more than a scalar.
    private static readonly ConcurrentDictionary<(int PerDecade, bool OnlyWhole), double[]> Complete = [];

    private readonly ArraySegment<double> values;

    /// <param name="perDecade">The series' number, such as 24.</param>
    /// <param name="min">A positive bound.</param>
    /// <param name="max">A finite bound, no less than the other.</param>
    /// <param name="onlyWhole">Whether to leave out values such as 1.5.</param>
    public PreferredNumbers(int perDecade, double min, double max, bool onlyWhole)
    {
        var all = Complete.GetOrAdd((perDecade, onlyWhole), series => List(series.PerDecade, series.OnlyWhole));

        // A bound from a formula, such as 4.7 * 1e-9, may miss its value by a rounding error.
        var first = FirstFrom(all, min * (1 - RoundingShare));
        values = new ArraySegment<double>(all, first, FirstFrom(all, max * (1 + RoundingShare)) - first);
    }

    public static string[] Names { get; } = ["E6", "E12", "E24", "E48", "E96", "E192"];

    public override long Count => values.Count;

    public override double At(long level) => values[(int)level];

    public override long LevelOf(double value)
    {
        var above = Math.Min(FirstFrom(values, value), values.Count - 1);
        return above > 0 && value - values[above - 1] < values[above] - value ? above - 1 : above;
    }

    public override double StepAt(long level) => At(level) / 100;

    private static int FirstFrom(ReadOnlySpan<double> rising, double least)
    {
        var found = rising.BinarySearch(least);
        return found < 0 ? ~found : found;
    }

    private static double[] List(int perDecade, bool onlyWhole)
    {
        // Each series is every second value of the next finer one.
        var finest = perDecade <= E24.Length ? E24 : E192;
        int[] decade = [.. finest.Where((_, i) => i % (finest.Length / perDecade) == 0)];
        return
        [
            .. Enumerable.Range(-MostDecades - 2, (2 * MostDecades) + 1)
                .SelectMany(_ => decade, (exponent, digits) => Invariant($"{digits}e{exponent}"))
                .Select(text => double.Parse(text, CultureInfo.InvariantCulture))
                .Where(value => !onlyWhole || double.IsInteger(value)),
        ];
    }
}
