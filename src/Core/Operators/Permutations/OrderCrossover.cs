namespace OptCluster.Operators.Permutations;

/// <summary>
/// Order crossover (Davis, 1985), which keeps the items' relative order. The child has a segment of the first parent in place.
/// The other items fill the places after the segment, wrapping round, in the order that they have in the second parent when
/// that too is read from the end of the segment.
/// </summary>
internal sealed class OrderCrossover(int mostItems)
{
    private readonly bool[] inSegment = new bool[mostItems];

    /// <summary>The segment runs from <paramref name="start"/> up to, but not including, <paramref name="end"/>.</summary>
    public void Cross(ReadOnlySpan<double> first, ReadOnlySpan<double> second, int start, int end, Span<double> child)
    {
        var size = first.Length;
        inSegment.AsSpan(0, size).Clear();
        for (var place = start; place < end; place++)
        {
            child[place] = first[place];
            inSegment[(int)first[place]] = true;
        }

        var free = end;
        for (var place = end; place < end + size; place++)
        {
            var item = second[place < size ? place : place - size];
            if (!inSegment[(int)item])
            {
                child[free < size ? free : free - size] = item;
                free++;
            }
        }
    }
}
