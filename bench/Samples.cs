namespace OptCluster.Bench;

/// <summary>Statistics of repeated measurements.</summary>
internal static class Samples
{
    /// <summary>The middle value, or the mean of the two middle ones if the count is even.</summary>
    public static double Median(this IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        var middle = sorted.Length / 2;
        return sorted.Length % 2 == 1 ? sorted[middle] : (sorted[middle - 1] + sorted[middle]) / 2;
    }
}
