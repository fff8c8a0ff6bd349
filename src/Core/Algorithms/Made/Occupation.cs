using OptCluster.Model;
using OptCluster.Numerics;

namespace OptCluster.Algorithms.Made;

/// <summary>The two ways in which a winning neighbour takes over a losing agent's place. Both stay within the bounds.</summary>
internal sealed class Occupation(SearchSpace space, Rng random)
{
    /// <summary>Each gene becomes m + U(−1, 1)·(m − x), for the winner m and the loser x.</summary>
    public void Surround(ReadOnlySpan<double> winner, Span<double> loser)
    {
        for (var gene = 0; gene < loser.Length; gene++)
        {
            loser[gene] = space.Clamp(gene, winner[gene] + (((2 * random.NextDouble()) - 1) * (winner[gene] - loser[gene])));
        }
    }

    public void ReverseSegment(ReadOnlySpan<double> winner, Span<double> loser)
    {
        var one = random.Next(loser.Length);
        var other = loser.Length > 1 ? random.NextExcept(loser.Length, one) : one;
        ReverseSegment(winner, loser, Math.Min(one, other), Math.Max(one, other));
    }

    /// <summary>The winner with its genes from first to last reversed, each keeping its relative place between its bounds.</summary>
    public void ReverseSegment(ReadOnlySpan<double> winner, Span<double> loser, int first, int last)
    {
        winner.CopyTo(loser);
        for (var gene = first; gene <= last; gene++)
        {
            var mirror = first + last - gene;
            var range = space.RangeOf(mirror);

            // Scaling there and back would round a gene near zero to the precision of its bounds.
            loser[gene] = space.Lower[gene] == space.Lower[mirror] && space.Upper[gene] == space.Upper[mirror] ? winner[mirror]
                : range == 0 ? winner[gene]
                : space.Clamp(gene, space.Lower[gene] + ((winner[mirror] - space.Lower[mirror]) / range * space.RangeOf(gene)));
        }
    }
}
