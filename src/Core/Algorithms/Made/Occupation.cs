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
            var factor = (2 * random.NextDouble()) - 1;
            loser[gene] = space.Clamp(gene, winner[gene] + (factor * (winner[gene] - loser[gene])));
        }
    }

    public void ReverseSegment(ReadOnlySpan<double> winner, Span<double> loser)
    {
        var one = random.Next(loser.Length);
        var other = loser.Length > 1 ? random.NextExcept(loser.Length, one) : one;
        ReverseSegment(winner, loser, Math.Min(one, other), Math.Max(one, other));
    }

    /// <summary>
    /// Writes the winner with its genes from first to last reversed. Each value keeps its relative place between its bounds.
    /// </summary>
    public void ReverseSegment(ReadOnlySpan<double> winner, Span<double> loser, int first, int last)
    {
        winner.CopyTo(loser);
        for (var gene = first; gene <= last; gene++)
        {
            var mirror = first + last - gene;
            var range = space.RangeOf(mirror);
            if (space.Lower[gene] == space.Lower[mirror] && space.Upper[gene] == space.Upper[mirror])
            {
                // Scaling there and back would round a gene near zero to the precision of its bounds.
                loser[gene] = winner[mirror];
            }
            else if (range == 0)
            {
                loser[gene] = winner[gene];
            }
            else
            {
                var share = (winner[mirror] - space.Lower[mirror]) / range;
                loser[gene] = space.Clamp(gene, space.Lower[gene] + (share * space.RangeOf(gene)));
            }
        }
    }
}
