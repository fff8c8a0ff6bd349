namespace OptCluster.Model.Scales;

/// <summary>
/// Values that must be reached to the last bit, such as bounds and starts, each with a gene that is reserved for it.
/// A curve alone cannot promise that: the exponential of the logarithm of 0.001 is not 0.001.
/// </summary>
internal sealed class ExactValues
{
    private readonly double[] values;
    private readonly double[] genes;

    /// <param name="wanted">The values, in any order.</param>
    /// <param name="nearestGene">Finds a value's gene up to rounding. It must be within the gene's bounds.</param>
    /// <param name="upper">The greatest gene.</param>
    /// <param name="genesAreWhole">Whether neighbouring genes are 1 apart.</param>
    public ExactValues(IEnumerable<double> wanted, Func<double, double> nearestGene, double upper, bool genesAreWhole)
    {
        values = [.. wanted.Distinct().Order()];
        genes = [.. values.Select(nearestGene)];

        // Values that differ only in their last bits may share a gene. They move up to free ones, and then back from the bound.
        for (var i = 1; i < genes.Length; i++)
        {
            genes[i] = Math.Max(genes[i], genesAreWhole ? genes[i - 1] + 1 : Math.BitIncrement(genes[i - 1]));
        }

        var free = upper;
        for (var i = genes.Length - 1; i >= 0; i--)
        {
            genes[i] = Math.Min(genes[i], free);
            free = genesAreWhole ? genes[i] - 1 : Math.BitDecrement(genes[i]);
        }
    }

    public double? ValueOf(double gene) => genes.AsSpan().BinarySearch(gene) is >= 0 and var found ? values[found] : null;

    public double? GeneOf(double value) => values.AsSpan().BinarySearch(value) is >= 0 and var found ? genes[found] : null;
}
