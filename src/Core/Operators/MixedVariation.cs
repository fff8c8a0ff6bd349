using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators.Permutations;

namespace OptCluster.Operators;

/// <summary>
/// Crossover and mutation for any mix of variables. Reals and integers cross arithmetically, each with its own weight, and a
/// choice is copied from one parent. All three mutate by a uniform reset. Children of valid parents are valid.
/// </summary>
internal sealed class MixedVariation(SearchSpace space, Rng random, PermutationOperators operators = PermutationOperators.All)
{
    private readonly PermutationVariation permutations = new(space, random, operators);
    private readonly int[] numbers =
        [.. Enumerable.Range(0, space.Dimensions).Where(gene => space.Kinds[gene] != VariableKind.Permutation)];

    /// <summary>Overwrites the child, which must not be one of the parents.</summary>
    public void Cross(ReadOnlySpan<double> first, ReadOnlySpan<double> second, Span<double> child)
    {
        foreach (var gene in numbers)
        {
            var weight = random.NextDouble();
            if (space.Kinds[gene] == VariableKind.Choice)
            {
                child[gene] = weight < 0.5 ? second[gene] : first[gene];
            }
            else
            {
                child[gene] = space.Clamp(gene, first[gene] + (weight * (second[gene] - first[gene])));
            }
        }

        permutations.Cross(first, second, child);
    }

    /// <summary>
    /// Resets each number with one probability, and makes a move in each permutation with the other. Returns whether it did any.
    /// </summary>
    public bool Mutate(Span<double> genes, double numberChance, double permutationChance)
    {
        var changed = permutations.Mutate(genes, permutationChance);
        foreach (var gene in numbers)
        {
            if (random.Chance(numberChance))
            {
                genes[gene] = random.NextDouble(space.Lower[gene], space.Upper[gene]);
                changed = true;
            }
        }

        return changed;
    }
}
