namespace OptCluster.Operators.Permutations;

/// <summary>
/// Reverses the items between two places, both included. At most two pairs of neighbours are parted, which suits routes.
/// </summary>
internal static class Inversion
{
    public static void Apply(Span<double> items, int one, int other)
    {
        var (first, last) = (Math.Min(one, other), Math.Max(one, other));
        items[first..(last + 1)].Reverse();
    }
}
