namespace OptCluster.Numerics;

internal static class Apportionment
{
    /// <summary>Splits a total in proportion to the weights. The shares add up exactly, and each is within one of its ideal.</summary>
    public static void Split(long total, ReadOnlySpan<long> weights, Span<long> shares)
    {
        Int128 whole = 0;
        foreach (var weight in weights)
        {
            whole += weight;
        }

        // Rounding the running total upward favours the earlier weights, so that a total of one goes to the first.
        Int128 running = 0;
        long dealt = 0;
        for (var i = 0; i < weights.Length; i++)
        {
            running += weights[i];
            var upToHere = whole == 0 ? 0 : (long)(((running * total) + whole - 1) / whole);
            shares[i] = upToHere - dealt;
            dealt = upToHere;
        }
    }
}
