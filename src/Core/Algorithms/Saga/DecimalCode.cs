using OptCluster.Model;
using OptCluster.Numerics;

namespace OptCluster.Algorithms.Saga;

/// <summary>
/// Reads a point as a string of decimal digits, equally many for each gene: the digits v stand for
/// lower + (upper − lower)·v/99…9. Only the genes are stored; an operator finds the digits of the one gene that it
/// changes.
/// </summary>
internal sealed class DecimalCode(SearchSpace space, int digits)
{
    /// <summary>More digits than this would not survive the trip through a double.</summary>
    public const int MostDigits = 15;

    private readonly long largest = PowerOfTen(digits) - 1;

    public int Length => space.Dimensions * digits;

    /// <summary>The fewest digits that reach every value of every integer and choice.</summary>
    public static int DigitsNeeded(SearchSpace space)
    {
        var widest = Enumerable.Range(0, space.Dimensions)
            .Max(gene => space.Kinds[gene] == VariableKind.Real ? 0 : space.RangeOf(gene));
        return Enumerable.Range(1, MostDigits).FirstOrDefault(count => PowerOfTen(count) > widest, MostDigits);
    }

    public void Sample(Rng random, Span<double> genes)
    {
        for (var gene = 0; gene < genes.Length; gene++)
        {
            genes[gene] = Decode(gene, (long)(random.NextDouble() * (largest + 1)));
        }
    }

    /// <summary>One-point crossover in place: the two strings swap every digit from the cut onward.</summary>
    public void Cross(Span<double> one, Span<double> other, int cut)
    {
        var (gene, kept) = Math.DivRem(cut, digits);
        if (kept > 0)
        {
            var tail = PowerOfTen(digits - kept);
            var first = Encode(gene, one[gene]);
            var second = Encode(gene, other[gene]);
            var difference = (second % tail) - (first % tail);
            one[gene] = Decode(gene, first + difference);
            other[gene] = Decode(gene, second - difference);
            gene++;
        }

        for (; gene < one.Length; gene++)
        {
            (one[gene], other[gene]) = (other[gene], one[gene]);
        }
    }

    /// <summary>Adds to one digit, modulo ten.</summary>
    public void Mutate(Span<double> genes, int position, int step)
    {
        var (gene, place) = Math.DivRem(position, digits);
        var unit = PowerOfTen(digits - 1 - place);
        var code = Encode(gene, genes[gene]);
        var digit = code / unit % 10;
        var newDigit = (digit + step) % 10;
        genes[gene] = Decode(gene, code + ((newDigit - digit) * unit));
    }

    private static long PowerOfTen(int exponent) => exponent == 0 ? 1 : 10 * PowerOfTen(exponent - 1);

    private double Decode(int gene, long code) => space.Clamp(gene, space.Lower[gene] + (space.RangeOf(gene) * code / largest));

    private long Encode(int gene, double value)
    {
        var range = space.RangeOf(gene);
        return range == 0 ? 0 : (long)Math.Round((value - space.Lower[gene]) / range * largest);
    }
}
