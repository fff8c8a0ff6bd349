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
        var owner = 0;
        var start = 0;
        while (start < rising.Length)
        {
            while (rising[start] >= variables[owner].Offset + variables[owner].Size)
            {
                owner++;
            }

            // A run is as many consecutive genes as lie within one variable.
            var variable = variables[owner];
            var first = rising[start] - variable.Offset;
            var longest = Math.Min(rising.Length - start, variable.Size - first);
            var count = 1;
            while (count < longest && rising[start + count] == rising[start] + count)
            {
                count++;
            }

            runs.Add(Name(variable, first, count));
            start += count;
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
