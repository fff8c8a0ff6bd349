namespace OptCluster.Client.Display;

/// <summary>Draws a series of values as one line of bar characters.</summary>
internal static class Sparkline
{
    private const string Bars = "▁▂▃▄▅▆▇█";

    /// <summary>
    /// A search gains most in its first moments, so the bars show on a logarithmic scale how far each value is from the last.
    /// </summary>
    public static string Draw(IReadOnlyList<double> values, int width)
    {
        var count = Math.Min(width, values.Count);
        var shown = new double[count];
        for (var bar = 0; bar < count; bar++)
        {
            shown[bar] = values[(int)((long)bar * (values.Count - 1) / Math.Max(1, count - 1))];
        }

        // Halved, so that the difference of two huge values cannot overflow.
        var gaps = Array.ConvertAll(shown, value => (value / 2) - (shown[^1] / 2));
        var leastGap = gaps.Select(Math.Abs).Where(gap => gap > 0).DefaultIfEmpty(1).Min();
        var heights = Array.ConvertAll(gaps, gap => LogHeight(gap, leastGap));
        var (low, high) = (heights.Min(), heights.Max());
        return string.Concat(heights.Select(height => BarFor(height, low, high)));
    }

    private static double LogHeight(double gap, double leastGap) =>
        gap == 0 ? 0 : Math.Sign(gap) * (1 + Math.Log(Math.Abs(gap)) - Math.Log(leastGap));

    private static char BarFor(double height, double low, double high) =>
        high > low ? Bars[(int)Math.Round((height - low) / (high - low) * (Bars.Length - 1))] : Bars[0];
}
