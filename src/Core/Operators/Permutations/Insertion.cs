namespace OptCluster.Operators.Permutations;

/// <summary>Moves an item, or a block of items, to another place. The others keep their order, which suits schedules.</summary>
internal static class Insertion
{
    public static void Apply(Span<double> items, int from, int to)
    {
        var item = items[from];
        if (from < to)
        {
            items[(from + 1)..(to + 1)].CopyTo(items[from..]);
        }
        else
        {
            items[to..from].CopyTo(items[(to + 1)..]);
        }

        items[to] = item;
    }

    /// <summary>Moves the block that starts at one place so that it starts at the other.</summary>
    public static void Apply(Span<double> items, int from, int to, int length)
    {
        var affected = items[Math.Min(from, to)..(Math.Max(from, to) + length)];
        var cut = from < to ? length : affected.Length - length;

        // Three reversals rotate the affected items in place.
        affected[..cut].Reverse();
        affected[cut..].Reverse();
        affected.Reverse();
    }
}
