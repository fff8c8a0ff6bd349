using System.Runtime.CompilerServices;
using OptCluster.Model;
using OptCluster.Numerics;

namespace OptCluster.Operators;

/// <summary>
/// Polynomial mutation (Deb and Goyal, 1996): a step of ±(1 − u^(1/(index + 1))) times a gene's range, clamped to the bounds.
/// An integer steps by at least one, a choice becomes another one, and permutations are left alone.
/// </summary>
internal sealed class PolynomialMutation(SearchSpace space, Rng random, double index)
{
    private readonly int[] numbers =
        [.. Enumerable.Range(0, space.Dimensions).Where(gene => space.Kinds[gene] != VariableKind.Permutation)];

    /// <summary>Mutates each number with the given probability.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Mutate(Span<double> genes, double chance)
    {
        foreach (var gene in numbers)
        {
            if (random.Chance(chance))
            {
                genes[gene] = Move(gene, genes[gene]);
            }
        }
    }

    /// <summary>Mutates one number, if there is any.</summary>
    public void MutateOne(Span<double> genes)
    {
        if (numbers.Length > 0)
        {
            var gene = numbers[random.Next(numbers.Length)];
            genes[gene] = Move(gene, genes[gene]);
        }
    }

    private double Move(int gene, double value)
    {
        var range = space.RangeOf(gene);
        if (space.Kinds[gene] == VariableKind.Choice)
        {
            var choices = (int)range;
            var current = Math.Min((int)(value + 0.5), choices - 1);
            return choices == 1 ? 0 : random.NextExcept(choices, current);
        }

        var step = range * (1 - Elementary.Pow(1 - random.NextDouble(), 1 / (index + 1)));
        if (space.Kinds[gene] == VariableKind.Integer)
        {
            step = Math.Ceiling(step);
        }

        return space.Clamp(gene, random.Chance(0.5) ? value + step : value - step);
    }
}
