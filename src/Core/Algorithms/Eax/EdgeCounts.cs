using System.Runtime.CompilerServices;
using OptCluster.Model;
using OptCluster.Numerics;

namespace OptCluster.Algorithms.Eax;

/// <summary>
/// Counts how many tours of a population hold each edge, and from that the entropy −Σ p ln p of the population's edges.
/// Each edge is counted at both its ends.
/// </summary>
internal sealed class EdgeCounts(int nodes)
{
    private readonly Tally[][] tallies = [.. Enumerable.Range(0, nodes).Select(_ => new Tally[8])];
    private readonly int[] lengths = new int[nodes];

    // The term −p ln p for each possible count.
    private double[] entropies = [];

    /// <summary>Counts the edges of a population afresh.</summary>
    public void Recount(Population tours)
    {
        // A tour of two nodes holds its one edge twice.
        entropies = new double[(2 * tours.Count) + 1];
        for (var count = 1; count < entropies.Length; count++)
        {
            var share = (double)count / tours.Count;
            entropies[count] = -share * Elementary.Log(share);
        }

        Array.Clear(lengths);
        for (var member = 0; member < tours.Count; member++)
        {
            var tour = tours.GenesOf(member);
            var previous = (int)tour[^1];
            foreach (var gene in tour)
            {
                Add(previous, (int)gene, 1);
                Add((int)gene, previous, 1);
                previous = (int)gene;
            }
        }
    }

    /// <summary>Notes changes to one of the tours, and returns the entropy that they add.</summary>
    public double Record(ReadOnlySpan<Relink> changes)
    {
        var gained = 0.0;
        foreach (var (node, from, to) in changes)
        {
            gained += Add(node, from, -1) + Add(node, to, 1);
        }

        return gained / 2;
    }

    /// <summary>The entropy that changes to one of the tours would add.</summary>
    public double EntropyChangeOf(ReadOnlySpan<Relink> changes)
    {
        var gained = Record(changes);
        for (var i = changes.Length - 1; i >= 0; i--)
        {
            Add(changes[i].Node, changes[i].To, -1);
            Add(changes[i].Node, changes[i].From, 1);
        }

        return gained;
    }

    /// <summary>Changes the count of an edge at one of its ends, and returns the entropy that this adds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Add(int node, int neighbour, int change)
    {
        var row = tallies[node];
        var length = lengths[node];
        var at = 0;
        while (at < length && row[at].Neighbour != neighbour)
        {
            at++;
        }

        if (at == row.Length)
        {
            Array.Resize(ref tallies[node], 2 * length);
            row = tallies[node];
        }

        var before = at < length ? row[at].Count : 0;
        var after = before + change;

        // A tally that falls to zero is removed, and the row's last tally takes its place.
        row[at] = after > 0 ? new Tally(neighbour, after) : row[length - 1];
        if (before == 0)
        {
            lengths[node]++;
        }
        else if (after == 0)
        {
            lengths[node]--;
        }

        return entropies[after] - entropies[before];
    }

    private readonly record struct Tally(int Neighbour, int Count);
}
