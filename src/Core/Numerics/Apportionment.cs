namespace OptCluster.Numerics;

internal static class Apportionment
{
    /// <summary>
    /// Splits a total in proportion to the weights. The shares add up exactly, and each is within one of its ideal.
    /// </summary>
    public static void Split(long total, ReadOnlySpan<long> weights, Span<long> shares)
    {
        Int128 totalWeight = 0;
        foreach (var weight in weights)
        {
            totalWeight += weight;
        }

        // Rounding the running total upward favours the earlier weights, so that a total of one goes to the first.
        Int128 running = 0;
        long allotted = 0;
        for (var i = 0; i < weights.Length; i++)
        {
            running += weights[i];
            var upToHere = totalWeight == 0 ? 0 : (long)(((running * total) + totalWeight - 1) / totalWeight);
            shares[i] = upToHere - allotted;
            allotted = upToHere;
        }
    }
}
