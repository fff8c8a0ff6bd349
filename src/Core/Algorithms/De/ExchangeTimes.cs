using OptCluster.Input.Documents;
using OptCluster.Model;

namespace OptCluster.Algorithms.De;

/// <summary>When islands swap. Fifty generations of a cheap formula take less time than a message, so a long run may stretch its interval.</summary>
/// <remarks>Migrants travel for the share <see cref="Transit"/> of an interval, in which their island need not wait for them.</remarks>
internal sealed record ExchangeTimes(int Interval, bool Stretches, double Transit)
{
    /// <summary>An interval doubles only once the run has lasted this many of the new length.</summary>
    private const long LeastExchanges = 64;

    public static ExchangeTimes Read(Section options, Problem problem)
    {
        var stretches = !problem.IsExpensive && !options.Has("interval");
        return new ExchangeTimes(
            options.Integer("interval", problem.IsExpensive ? 5 : 50, 1, int.MaxValue),
            options.Flag("stretch", stretches),
            options.Number("transit", problem.IsExpensive ? 0 : 0.5, 0, 1));
    }

    /// <summary>The whole generations for which migrants travel. The nudge keeps 0.58 × 50 from falling just short of 29.</summary>
    public int DelayOf(int interval) => (int)((Transit * interval) + 1e-9);

    /// <summary>The interval after so many generations. It is stretched no further than the longest that is any use in hiding messages.</summary>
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
