using OptCluster.Model;
using OptCluster.Numerics;

namespace OptCluster.Operators.Permutations;

/// <summary>Which of the operators a <see cref="PermutationVariation"/> draws from.</summary>
internal enum PermutationOperators
{
    /// <summary>Either crossover and any mutation, equally often: for a problem whose structure is not known.</summary>
    All,
    OrderAndInversion,
}

/// <summary>Varies the permutations of whole points, and leaves their other genes alone.</summary>
internal sealed class PermutationVariation(
    SearchSpace space,
    Rng random,
    PermutationOperators operators = PermutationOperators.All)
{
    private readonly OrderCrossover order = new(MostItems(space));
    private readonly PartiallyMappedCrossover mapped = new(MostItems(space));

    /// <summary>Overwrites each of the child's permutations. The child must not be one of the parents.</summary>
    public void Cross(ReadOnlySpan<double> first, ReadOnlySpan<double> second, Span<double> child)
    {
        foreach (var permutation in space.Permutations)
        {
            var genes = permutation.Offset..(permutation.Offset + permutation.Size);
            var cut = random.Next(permutation.Size + 1);
            var otherCut = random.NextExcept(permutation.Size + 1, cut);
            var (start, end) = (Math.Min(cut, otherCut), Math.Max(cut, otherCut));
            if (operators == PermutationOperators.OrderAndInversion || random.Chance(0.5))
            {
                order.Cross(first[genes], second[genes], start, end, child[genes]);
            }
            else
            {
                mapped.Cross(first[genes], second[genes], start, end, child[genes]);
            }
        }
    }

    /// <summary>Makes one move in each permutation with the given probability. Returns whether it made any.</summary>
    public bool Mutate(Span<double> genes, double chance)
    {
        var changed = false;
        foreach (var permutation in space.Permutations)
        {
            if (permutation.Size > 1 && random.Chance(chance))
            {
                Move(genes.Slice(permutation.Offset, permutation.Size));
                changed = true;
            }
        }

        return changed;
    }

    private static int MostItems(SearchSpace space) =>
        space.Permutations.Select(permutation => permutation.Size).DefaultIfEmpty().Max();

    private void Move(Span<double> items)
    {
        var one = random.Next(items.Length);
        var other = random.NextExcept(items.Length, one);
        switch (operators == PermutationOperators.All ? random.Next(3) : 0)
        {
            case 0:
                Inversion.Apply(items, one, other);
                break;
            case 1:
                Swap.Apply(items, one, other);
                break;
            default:
                Insertion.Apply(items, one, other);
                break;
        }
    }
}
