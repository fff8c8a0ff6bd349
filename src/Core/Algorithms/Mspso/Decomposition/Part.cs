using OptCluster.Model;

namespace OptCluster.Algorithms.Mspso.Decomposition;

/// <summary>What one slave works on.</summary>
/// <param name="Genes">The genes that it moves, in rising order.</param>
/// <param name="Label">How a result names it.</param>
/// <param name="Objective">The one objective by which it judges, or null for all.</param>
[GenerateSerializer, Immutable, Alias("mspso.part")]
internal sealed record Part(int[] Genes, string Label, int? Objective = null)
{
    /// <summary>A part that is named by its variables, as in <c>a, x[0:10], x[12]</c>.</summary>
    public static Part Of(IEnumerable<int> genes, SearchSpace space)
    {
        int[] rising = [.. genes.Order()];
        List<string> runs = [];
        var variables = space.Variables;
        for (int start = 0, end = 0, owner = 0; start < rising.Length; start = end)
        {
            while (rising[start] >= variables[owner].Offset + variables[owner].Size)
            {
                owner++;
            }

            var first = rising[start] - variables[owner].Offset;
            while (end < rising.Length && rising[end] - rising[start] == end - start && first + end - start < variables[owner].Size)
            {
                end++;
            }

            runs.Add(Name(variables[owner], first, end - start));
        }

        return new Part(rising, string.Join(", ", runs));
    }

    public double[] Read(double[] whole) => Array.ConvertAll(Genes, gene => whole[gene]);

    public void Read(ReadOnlySpan<double> whole, Span<double> part)
    {
        for (var i = 0; i < Genes.Length; i++)
        {
            part[i] = whole[Genes[i]];
        }
    }

    public void Write(ReadOnlySpan<double> part, Span<double> whole)
    {
        for (var i = 0; i < Genes.Length; i++)
        {
            whole[Genes[i]] = part[i];
        }
    }

    private static string Name(Variable variable, int first, int count) =>
        count == variable.Size ? variable.Name
        : count == 1 ? FormattableString.Invariant($"{variable.Name}[{first}]")
        : FormattableString.Invariant($"{variable.Name}[{first}:{first + count}]");
}
