using System.Numerics;
using OptCluster.Model;

namespace OptCluster.Search;

/// <summary>Numbers the points of a small discrete space, so that a set of them is a row of bits.</summary>
/// <remarks>Unlike <see cref="DistinctPoints"/> it runs no conditions, since it numbers every scored point.</remarks>
internal sealed class PointNumbers(SearchSpace space, int[] genes, int points)
{
    // A set travels in every report, so it must stay small.
    private const int MostPoints = 4_096;
    private const int WordBits = 64;

    /// <summary>Null unless the problem has few points.</summary>
    public static PointNumbers? For(Problem problem)
    {
        var space = problem.Space;
        var points = problem.Traits.HasFlag(ProblemTraits.Transport) ? double.PositiveInfinity : 1;
        for (var gene = 0; gene < space.Dimensions && points <= MostPoints; gene++)
        {
            points *= ValuesOf(space, gene);
        }

        if (points > MostPoints)
        {
            return null;
        }

        int[] genes = [.. Enumerable.Range(0, space.Dimensions).Where(gene => ValuesOf(space, gene) > 1)];
        return new PointNumbers(space, genes, (int)points);
    }

    public ulong[] NewSet() => new ulong[(points + WordBits - 1) / WordBits];

    public void Add(ulong[] set, ReadOnlySpan<double> point)
    {
        var number = 0;
        foreach (var gene in genes)
        {
            number = (int)((number * space.CountOf(gene)) + space.LevelOf(gene, point[gene]));
        }

        set[number / WordBits] |= 1UL << (number % WordBits);
    }

    public bool IsFull(ulong[] set) => set.Sum(BitOperations.PopCount) == points;

    private static double ValuesOf(SearchSpace space, int gene) => space.Kinds[gene] switch
    {
        VariableKind.Integer or VariableKind.Choice => space.CountOf(gene),
        _ => space.RangeOf(gene) == 0 ? 1 : double.PositiveInfinity,
    };
}
