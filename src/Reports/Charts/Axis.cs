using System.Globalization;

namespace OptCluster.Reports.Charts;

/// <summary>Maps values on to 0…1, and finds round ones to label.</summary>
internal sealed class Axis
{
    private const double Margin = 0.04;
    private const int WantedTicks = 5;
    private const int MostDigits = 15;

    // Halving keeps the span of the largest doubles finite.
    private readonly double halfLow;
    private readonly double halfSpan;
    private readonly bool isLogarithmic;

    /// <param name="title">What it measures.</param>
    /// <param name="values">All that it must hold.</param>
    /// <param name="mayBeLogarithmic">
    /// Whether to use a logarithmic scale, if no value is negative and they span over two decades.
    /// Zero is then drawn at the low end.
    /// </param>
    public Axis(string title, IEnumerable<double> values, bool mayBeLogarithmic = false)
    {
        var finite = values.Where(double.IsFinite).DefaultIfEmpty().ToList();
        var (low, high) = (finite.Min(), finite.Max());
        var leastPositive = finite.Where(value => value > 0).DefaultIfEmpty(high).Min();
        isLogarithmic = mayBeLogarithmic && low >= 0 && high > 100 * leastPositive;
        if (isLogarithmic)
        {
            (low, high) = (Math.Log10(leastPositive), Math.Log10(high));
        }

        var halfRange = (high / 2) - (low / 2);
        var padding = Math.Max(Margin * halfRange, LeastPadding(low, high));
        halfLow = (low / 2) - padding;
        halfSpan = Math.Min(halfRange + (2 * padding), double.MaxValue);
        Title = isLogarithmic ? $"{title} (log scale)" : title;
    }

    public string Title { get; }

    /// <summary>Where a value lies along the axis, from 0 to 1.</summary>
    public double Share(double value)
    {
        var position = isLogarithmic ? Math.Log10(value) : value;
        return Math.Clamp(((position / 2) - halfLow) / halfSpan, 0, 1);
    }

    public IEnumerable<(double Share, string Label)> Ticks()
    {
        var step = RoundStep(halfSpan / WantedTicks * 2);
        if (isLogarithmic)
        {
            step = Math.Max(1, step);
        }

        var first = Math.Ceiling(halfLow / step * 2);
        return Enumerable.Range(0, 2 * WantedTicks)
            .Select(i => (first + i) * step)
            .Where(position => double.IsFinite(position) && (position / 2) - halfLow <= halfSpan)
            .Select(position => TickAt(position, step));
    }

    private (double Share, string Label) TickAt(double position, double step)
    {
        var value = isLogarithmic ? Math.Pow(10, position) : position;
        var digits = isLogarithmic ? 1 : DigitsToTellApart(value, step);
        return (Share(value), Label(value, digits));
    }

    /// <summary>Gives the axis a length even when its values are equal, or differ only by rounding.</summary>
    private static double LeastPadding(double low, double high) =>
        low != high ? 1e-14 * Math.Abs(low)
        : low == 0 ? 0.5
        : 0.05 * Math.Abs(low);

    /// <summary>The nearest of 1, 2 and 5 times a power of ten.</summary>
    private static double RoundStep(double rough)
    {
        var decade = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var multiple = (rough / decade) switch
        {
            < 1.5 => 1,
            < 3.5 => 2,
            < 7.5 => 5,
            _ => 10,
        };
        return decade * multiple;
    }

    private static int DigitsToTellApart(double value, double step) =>
        value == 0 ? 1 : Math.Clamp((int)Math.Log10(Math.Abs(value) / step) + 3, 1, MostDigits);

    private static string Label(double value, int digits)
    {
        var text = value.ToString($"g{digits}", CultureInfo.InvariantCulture);

        // Adding zero turns −0 into 0.
        var rounded = double.Parse(text, CultureInfo.InvariantCulture) + 0.0;
        var format = Math.Abs(rounded) is 0 or (>= 1e-4 and < 1e6) ? "#,0.###############" : "0.##############e0";
        return rounded.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−');
    }
}
