namespace OptCluster.Model;

/// <summary>Measures a population's diversity.</summary>
internal static class Spread
{
    private const int SampledPairs = 8;
    private const int SampledGenes = 32;

    /// <summary>
    /// How far apart members are, from 0 (all alike) to about 1 (drawn at random). It is for display, so it looks at a
    /// fixed sample. Two permutations are compared by which item follows which.
    /// </summary>
    public static double Of(Population members, SearchSpace space)
    {
        var pairs = members.Dimensions == space.Dimensions ? Math.Min(SampledPairs, members.Count / 2) : 0;
        var genes = Math.Min(SampledGenes, space.Dimensions);
        var total = 0.0;
        for (var pair = 0; pair < pairs; pair++)
        {
            var first = pair * (members.Count / 2) / pairs;
            var one = members.GenesOf(first);
            var other = members.GenesOf(first + (members.Count / 2));
            for (var sample = 0; sample < genes; sample++)
            {
                var gene = (int)((long)sample * space.Dimensions / genes);
                var range = space.RangeOf(gene);

                // Two uniform draws lie a third of their range apart on average.
                total += space.Kinds[gene] == VariableKind.Permutation ? SuccessorDiffers(one, other, gene, space)
                    : range > 0 ? 3 * Math.Abs(one[gene] - other[gene]) / range
                    : 0;
            }
        }

        return pairs == 0 ? 0 : total / (pairs * genes);
    }

    /// <summary>
    /// 0 if the item at a gene of one permutation and the item after it are also neighbours in the other, and 1 if they
    /// are not. Both permutations are read as cycles.
    /// </summary>
    private static int SuccessorDiffers(Span<double> one, Span<double> other, int gene, SearchSpace space)
    {
        foreach (var variable in space.Permutations)
        {
            if (gene < variable.Offset + variable.Size)
            {
                var size = variable.Size;
                var items = other.Slice(variable.Offset, size);
                var successor = one[variable.Offset + ((gene - variable.Offset + 1) % size)];
                var at = items.IndexOf(one[gene]) + size;
                return items[(at + 1) % size] == successor || items[(at - 1) % size] == successor ? 0 : 1;
            }
        }

        return 0;
    }
}
