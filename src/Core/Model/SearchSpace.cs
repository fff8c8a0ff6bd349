using OptCluster.Numerics;

namespace OptCluster.Model;

/// <summary>
/// The variables laid end to end as genes, and the one place where genes become values. A real is its gene. An integer
/// or a choice is its gene rounded, from a range half a unit wider on each side, so that every value has an equal
/// share.
/// A permutation's genes are the permutation itself, and an algorithm that accepts permutations must keep them so.
/// </summary>
internal sealed class SearchSpace
{
    private readonly int[] roundedGenes;

    public SearchSpace(IEnumerable<Variable> variables)
    {
        List<Variable> placed = [];
        foreach (var variable in variables)
        {
            placed.Add(variable with { Offset = Dimensions });
            Dimensions += variable.Size;
        }

        Variables = placed;
        Kinds = [.. placed.SelectMany(variable => Enumerable.Repeat(variable.Kind, variable.Size))];
        Lower = [.. placed.SelectMany(variable => variable.Min)];
        Upper = [.. placed.SelectMany(variable => variable.Max)];
        Permutations = [.. placed.Where(variable => variable.Kind == VariableKind.Permutation)];
        roundedGenes = [.. Enumerable.Range(0, Dimensions)
            .Where(gene => Kinds[gene] is VariableKind.Integer or VariableKind.Choice)];
        foreach (var gene in roundedGenes)
        {
            Lower[gene] -= 0.5;
            Upper[gene] += 0.5;
        }
    }

    public IReadOnlyList<Variable> Variables { get; }

    public Variable[] Permutations { get; }

    public int Dimensions { get; }

    /// <summary>The kind of each gene.</summary>
    public VariableKind[] Kinds { get; }

    /// <summary>The least value of each gene, inclusive; it may equal the greatest.</summary>
    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>Whether some genes differ from their values.</summary>
    public bool NeedsDecoding => roundedGenes.Length > 0;

    /// <summary>The width of a gene's bounds, which for an integer or a choice is the number of its values.</summary>
    public double RangeOf(int gene) => Upper[gene] - Lower[gene];

    /// <summary>The value of an integer's or a choice's gene.</summary>
    public double Round(int gene, double value) => Math.Clamp(Math.Floor(value + 0.5), Lower[gene] + 0.5, Upper[gene] - 0.5);

    /// <summary>The nearest value within a gene's bounds. NaN becomes the lower bound.</summary>
    public double Clamp(int gene, double value) =>
        value > Upper[gene] ? Upper[gene]
        : value >= Lower[gene] ? value
        : Lower[gene];

    public void Clamp(Span<double> genes)
    {
        for (var gene = 0; gene < genes.Length; gene++)
        {
            genes[gene] = Clamp(gene, genes[gene]);
        }
    }

    /// <summary>Draws a point uniformly.</summary>
    public void Sample(Rng random, Span<double> genes)
    {
        for (var gene = 0; gene < genes.Length; gene++)
        {
            genes[gene] = Kinds[gene] == VariableKind.Permutation ? 0 : random.NextDouble(Lower[gene], Upper[gene]);
        }

        foreach (var permutation in Permutations)
        {
            var items = genes.Slice(permutation.Offset, permutation.Size);
            for (var i = 0; i < items.Length; i++)
            {
                items[i] = i;
            }

            random.Shuffle(items);
        }
    }

    /// <summary>Turns the genes of one or more whole points into their values. Values are valid genes too.</summary>
    public void Decode(ReadOnlySpan<double> genes, Span<double> values)
    {
        genes.CopyTo(values);
        for (var start = 0; start < genes.Length; start += Dimensions)
        {
            foreach (var gene in roundedGenes)
            {
                values[start + gene] = Round(gene, genes[start + gene]);
            }
        }
    }

    /// <summary>Finds genes for one point's values. Decoding them gives exactly those values again.</summary>
    public void Encode(ReadOnlySpan<double> values, Span<double> genes) => values[..Dimensions].CopyTo(genes);

    public double[] Decode(ReadOnlySpan<double> genes)
    {
        var values = new double[genes.Length];
        Decode(genes, values);
        return values;
    }
}
