namespace OptCluster.Grains;

/// <summary>
/// Spaces out a recurring chore: it is due no more often than an interval,
/// and seldom enough to take only a share of the time.
/// </summary>
internal sealed class Pacer(TimeSpan interval, double share, TimeProvider time)
{
    private long lastEnd = time.GetTimestamp();
    private TimeSpan lastCost;
    private TimeSpan affordableGap;

    public bool IsDue => time.GetElapsedTime(lastEnd) >= (affordableGap > interval ? affordableGap : interval);

    /// <summary>Notes that the chore, begun at that timestamp, is done, and returns how long it took.</summary>
    public TimeSpan Done(long began)
    {
        lastEnd = time.GetTimestamp();
        var cost = time.GetElapsedTime(began, lastEnd);

        // The lesser of the last two costs, so that one stall of the database does not put the next checkpoint off
        // for twenty times as long as the stall.
        var usualCost = cost < lastCost ? cost : lastCost;
        affordableGap = usualCost * ((1 / share) - 1);
        lastCost = cost;
        return cost;
    }
}
