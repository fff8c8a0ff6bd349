using OptCluster.Model.Scales;
using OptCluster.Numerics;

namespace OptCluster.Model;

/// <summary>
/// The variables laid end to end as genes, and the one place where genes become values and values become genes.
/// A whole-number gene is rounded, from a range half a unit wider on each side, so that every number has an equal share.
/// A plain real, integer or choice then is its gene. Any other value comes from the gene's <see cref="GeneScale"/>.
/// A permutation's genes are the permutation itself, and an algorithm that accepts permutations must keep them so.
/// </summary>
internal sealed class SearchSpace
{
    private readonly int[] roundedGenes;
    private readonly GeneScale?[] scales;
    private readonly (int Gene, GeneScale Scale)[] scaledGenes;

    /// <param name="variables">In the order of their genes.</param>
    /// <param name="exactPoints">
    /// Legal points that must be decoded to the last bit, such as the starts. NaN stands for a value that is not given.
    /// </param>
    public SearchSpace(IEnumerable<Variable> variables, IReadOnlyList<double[]>? exactPoints = null)
    {
        List<Variable> placed = [];
        foreach (var variable in variables)
        {
            placed.Add(variable with { Offset = Dimensions });
            Dimensions += variable.Size;
        }

        GeneScale? ScaleOf(Variable variable, int element)
        {
            var exactValues = (exactPoints ?? []).Select(point => point[variable.Offset + element]).Where(double.IsFinite);
            return GeneScales.For(variable, element, exactValues);
        }

        Variables = placed;
        Kinds = [.. placed.SelectMany(variable => Enumerable.Repeat(variable.GeneKind, variable.Size))];
        Lower = [.. placed.SelectMany(variable => variable.Min)];
        Upper = [.. placed.SelectMany(variable => variable.Max)];
        Permutations = [.. placed.Where(variable => variable.Kind == VariableKind.Permutation)];
        Conditions = Conditions.Of(placed, Dimensions);
        scales = [.. placed.SelectMany(variable => Enumerable.Range(0, variable.Size), ScaleOf)];
        scaledGenes = [.. scales.Index().Where(each => each.Item is not null).Select(each => (each.Index, each.Item!))];
        foreach (var (gene, scale) in scaledGenes)
        {
            Lower[gene] = scale.Lower;
            Upper[gene] = scale.Upper;
        }

        roundedGenes = [.. Enumerable.Range(0, Dimensions)
            .Where(gene => Kinds[gene] is VariableKind.Integer or VariableKind.Choice)];
        foreach (var gene in roundedGenes)
        {
            Lower[gene] -= 0.5;
            Upper[gene] += 0.5;
        }

        NeedsDecoding = roundedGenes.Length > 0 || scaledGenes.Length > 0 || Conditions is not null;
    }

    public IReadOnlyList<Variable> Variables { get; }

    public Variable[] Permutations { get; }

    public int Dimensions { get; }

    /// <summary>Null if every variable is always active.</summary>
    public Conditions? Conditions { get; }

    /// <summary>How the search treats each gene. Steps, series, booleans and ordered choices count as integers.</summary>
    public VariableKind[] Kinds { get; }

    /// <summary>The least value of each gene, inclusive; it may equal the greatest.</summary>
    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>Whether some genes differ from their values.</summary>
    public bool NeedsDecoding { get; }

    /// <summary>Whether a gene's value, where it is active, is the gene itself or the gene rounded.</summary>
    public bool IsPlain(int gene) => scales[gene] is null;

    /// <summary>Whether a gene can take more than one value.</summary>
    public bool IsFree(int gene) => RangeOf(gene) > (Kinds[gene] == VariableKind.Real ? 0 : 1);

    public bool IsFreeReal(int gene) => Kinds[gene] == VariableKind.Real && IsFree(gene);

    /// <summary>The width of a gene's bounds.</summary>
    public double RangeOf(int gene) => Upper[gene] - Lower[gene];

    /// <summary>How many values a whole-number gene stands for. That is its range, unless its scale is uneven.</summary>
    public long CountOf(int gene) => scales[gene] is UnevenScale uneven ? uneven.Ladder.Count : (long)RangeOf(gene);

    /// <summary>The whole-number gene that stands for one of its values, counted from zero.</summary>
    public double AtLevel(int gene, long level) =>
        scales[gene] is UnevenScale uneven ? uneven.Encode(uneven.Ladder.At(level)) : Lower[gene] + 0.5 + level;

    /// <summary>Which of its values a whole-number gene stands for. This undoes <see cref="AtLevel"/>.</summary>
    public long LevelOf(int gene, double value) => scales[gene] is UnevenScale uneven
        ? uneven.Ladder.LevelOf(uneven.Decode(Whole(gene, value)))
        : (long)(Whole(gene, value) - Lower[gene]);

    /// <summary>Rounds a whole-number gene, so that genes which stand for the same value become equal.</summary>
    public double Round(int gene, double value) =>
        scales[gene] is UnevenScale uneven ? uneven.Encode(uneven.Decode(Whole(gene, value))) : Whole(gene, value);

    /// <summary>Moves a rounded gene by a whole stride, and at least to the next value. It stops at the last value.</summary>
    public double Move(int gene, double from, double stride)
    {
        var ahead = Round(gene, from + stride);
        return ahead == from && scales[gene] is UnevenScale uneven ? uneven.Next(from, Math.Sign(stride)) : ahead;
    }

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

    /// <summary>Rounds the whole-number genes of one point. Its values stay the same.</summary>
    public void Snap(Span<double> genes)
    {
        foreach (var gene in roundedGenes)
        {
            genes[gene] = Round(gene, genes[gene]);
        }
    }

    /// <summary>Snaps a point and also resets its inactive genes, so that points with equal values get equal genes.</summary>
    public void Normalise(ReadOnlySpan<double> genes, Span<double> normal)
    {
        if (Conditions is null)
        {
            genes.CopyTo(normal);
            Snap(normal);
        }
        else
        {
            Decode(genes, normal);
            Encode(normal, normal);
        }
    }

    /// <summary>Turns the genes of one or more whole points into their values, which are not genes any more.</summary>
    public void Decode(ReadOnlySpan<double> genes, Span<double> values)
    {
        genes.CopyTo(values);
        for (var start = 0; start < genes.Length; start += Dimensions)
        {
            foreach (var gene in roundedGenes)
            {
                values[start + gene] = Whole(gene, genes[start + gene]);
            }

            foreach (var (gene, scale) in scaledGenes)
            {
                values[start + gene] = scale.Decode(Clamp(gene, values[start + gene]));
            }
        }

        Conditions?.Reset(values[..genes.Length]);
    }

    public double[] Decode(ReadOnlySpan<double> genes)
    {
        var values = new double[genes.Length];
        Decode(genes, values);
        return values;
    }

    /// <summary>
    /// Finds genes for one point's values. Decoding them gives exactly those values again, except that a real on a log or open
    /// scale may change in its last digits unless it is a bound or belongs to one of the exact points.
    /// </summary>
    public void Encode(ReadOnlySpan<double> values, Span<double> genes)
    {
        values[..Dimensions].CopyTo(genes);
        foreach (var (gene, scale) in scaledGenes)
        {
            genes[gene] = scale.Encode(genes[gene]);
        }
    }

    /// <summary>A copy of a point's values with NaN for each inactive element, for whatever shows or sends the point.</summary>
    public double[] BlankInactive(ReadOnlySpan<double> values)
    {
        double[] shown = [.. values[..Dimensions]];
        Conditions?.Blank(shown);
        return shown;
    }

    private double Whole(int gene, double value) => Math.Clamp(Math.Floor(value + 0.5), Lower[gene] + 0.5, Upper[gene] - 0.5);
}
