namespace OptCluster.Operators.Permutations;

/// <summary>
/// Partially mapped crossover (Goldberg and Lingle, 1985), which keeps the items' places. The child is the second parent,
/// changed by just the swaps that put a segment of the first parent in place. An item that has the same place in both parents
/// keeps it.
/// </summary>
internal sealed class PartiallyMappedCrossover(int mostItems)
{
    private readonly int[] placeOf = new int[mostItems];

    /// <summary>The segment runs from <paramref name="start"/> up to, but not including, <paramref name="end"/>.</summary>
    public void Cross(ReadOnlySpan<double> first, ReadOnlySpan<double> second, int start, int end, Span<double> child)
    {
        second.CopyTo(child);
        for (var place = 0; place < second.Length; place++)
        {
            placeOf[(int)second[place]] = place;
        }

        for (var place = start; place < end; place++)
        {
            var source = placeOf[(int)first[place]];
            placeOf[(int)child[place]] = source;
            Swap.Apply(child, place, source);
        }
    }
}
