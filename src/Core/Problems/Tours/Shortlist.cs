namespace OptCluster.Problems.Tours;

/// <summary>The few nearest of the nodes offered to it, nearest first. Of equals, the one offered first comes first.</summary>
internal sealed class Shortlist(int capacity)
{
    private readonly Neighbour[] entries = new Neighbour[capacity];
    private int count;

    public ReadOnlySpan<Neighbour> Entries => entries.AsSpan(0, count);

    public void Clear() => count = 0;

    public bool Admits(double distance) => count < capacity || (count > 0 && distance < entries[count - 1].Distance);

    public void Offer(int node, double distance)
    {
        if (!Admits(distance))
        {
            return;
        }

        count = Math.Min(count + 1, capacity);
        var place = count - 1;
        while (place > 0 && distance < entries[place - 1].Distance)
        {
            entries[place] = entries[place - 1];
            place--;
        }

        entries[place] = new Neighbour(node, distance);
    }
}
