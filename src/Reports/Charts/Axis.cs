using System.Globalization;

namespace OptCluster.Reports.Charts;

/// <summary>Maps values on to 0…1, and finds round ones to label.</summary>
internal sealed class Axis
{
    private const double Margin = 0.04;
    private const int WantedTicks = 5;

    // Halving keeps the span of the largest doubles finite.
    private readonly double halfLow;
    private readonly double halfSpan;
    private readonly bool isLogarithmic;

    /// <param name="title">What it measures.</param>
    /// <param name="values">All that it must hold.</param>
    /// <param name="mayBeLogarithmic">
    /// Whether to space values by their ratios, if none is negative and they span over two decades. Zero is then at the very end.
    /// </param>
    public Axis(string title, IEnumerable<double> values, bool mayBeLogarithmic = false)
    {
        var finite = values.Where(double.IsFinite).DefaultIfEmpty().ToList();
        var (low, high) = (finite.Min(), finite.Max());
        var leastPositive = finite.Where(value => value > 0).DefaultIfEmpty(high).Min();
        isLogarithmic = mayBeLogarithmic && low >= 0 && high > 100 * leastPositive;
        (low, high) = isLogarithmic ? (Math.Log10(leastPositive), Math.Log10(high)) : (low, high);
        var padding = Math.Max(Margin * ((high / 2) - (low / 2)), low == high ? (low == 0 ? 0.5 : 0.05 * Math.Abs(low)) : 1e-14 * Math.Abs(low));
        (halfLow, halfSpan) = ((low / 2) - padding, Math.Min((high / 2) - (low / 2) + (2 * padding), double.MaxValue));
        Title = isLogarithmic ? $"{title} (log scale)" : title;
    }

    public string Title { get; }

    public double Share(double value) => Math.Clamp(((isLogarithmic ? Math.Log10(value) : value) / 2 - halfLow) / halfSpan, 0, 1);

    public IEnumerable<(double Share, string Label)> Ticks()
    {
        var rough = halfSpan / WantedTicks * 2;
        var decade = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step = Math.Max(isLogarithmic ? 1 : 0, decade * (rough / decade) switch { < 1.5 => 1, < 3.5 => 2, < 7.5 => 5, _ => 10 });
        var first = Math.Ceiling(halfLow / step * 2);
        return Enumerable.Range(0, 2 * WantedTicks).Select(i => (first + i) * step).Where(at => double.IsFinite(at) && at / 2 - halfLow <= halfSpan)
            .Select(at => isLogarithmic ? (Share(Math.Pow(10, at)), Label(Math.Pow(10, at), 1)) : (Share(at), Label(at, DigitsToTellApart(at, step))));
    }

    private static int DigitsToTellApart(double value, double step) => value == 0 ? 1 : Math.Clamp((int)Math.Log10(Math.Abs(value) / step) + 3, 1, 15);

    private static string Label(double value, int digits)
    {
        var rounded = double.Parse(value.ToString($"g{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) + 0.0;
        var format = Math.Abs(rounded) is 0 or (>= 1e-4 and < 1e6) ? "#,0.###############" : "0.##############e0";
        return rounded.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−');
    }
}
