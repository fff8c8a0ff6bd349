namespace OptCluster.Grains;

/// <summary>Spaces out a recurring chore: never more often than an interval, and seldom enough to take only a share of the time.</summary>
internal sealed class Pacer(TimeSpan interval, double share, TimeProvider time)
{
    private long lastEnd = time.GetTimestamp();
    private TimeSpan lastCost;
    private TimeSpan affordableGap;

    public bool IsDue => time.GetElapsedTime(lastEnd) >= (affordableGap > interval ? affordableGap : interval);

    /// <summary>Notes that the chore, begun at that timestamp, is done, and returns what it cost.</summary>
    public TimeSpan Done(long began)
    {
        lastEnd = time.GetTimestamp();
        var cost = time.GetElapsedTime(began, lastEnd);

        // The lesser of two, so that one stall of the database does not put the next checkpoint off for twenty times as long.
        affordableGap = (cost < lastCost ? cost : lastCost) * ((1 / share) - 1);
        lastCost = cost;
        return cost;
    }
}
