using OptCluster.Input.Documents;
using OptCluster.Model;

namespace OptCluster.Algorithms.De;

/// <summary>When islands swap members.</summary>
/// <param name="Interval">The generations from one exchange to the next.</param>
/// <param name="Stretches">
/// Whether a long run may lengthen the interval, since fifty generations of a cheap formula take less time than a message.
/// </param>
/// <param name="Transit">The share of an interval for which migrants travel. Their new island runs on meanwhile.</param>
internal sealed record ExchangeTimes(int Interval, bool Stretches, double Transit)
{
    /// <summary>An interval doubles only once the run has lasted this many times the new length.</summary>
    private const long LeastExchanges = 64;

    public static ExchangeTimes Read(Section options, Problem problem)
    {
        var stretches = !problem.IsExpensive && !options.Has("interval");
        return new ExchangeTimes(
            options.Integer("interval", problem.IsExpensive ? 5 : 50, 1, int.MaxValue),
            options.Flag("stretch", stretches),
            options.Number("transit", problem.IsExpensive ? 0 : 0.5, 0, 1));
    }

    /// <summary>The whole generations for which migrants travel. The 1e-9 keeps 0.58 × 50 from rounding down to 28.</summary>
    public int DelayOf(int interval) => (int)((Transit * interval) + 1e-9);

    /// <summary>
    /// The interval after so many generations. It never stretches past <paramref name="longest"/>, which is already long enough
    /// to hide the cost of messages.
    /// </summary>
    public int IntervalAt(long generations, int longest)
    {
        var interval = Interval;
        while (Stretches && 2L * interval <= Math.Min(longest, generations / LeastExchanges))
        {
            interval *= 2;
        }

        return interval;
    }
}
