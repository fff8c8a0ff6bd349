namespace OptCluster.Operators.Permutations;

/// <summary>Exchanges the items at two places. Every other item keeps its place, which suits assignments.</summary>
internal static class Swap
{
    public static void Apply(Span<double> items, int one, int other) => (items[one], items[other]) = (items[other], items[one]);
}
