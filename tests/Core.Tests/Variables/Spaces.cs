using OptCluster.Model;
using OptCluster.Numerics;

namespace OptCluster.Tests.Variables;

/// <summary>Jobs whose variables are all that matters.</summary>
internal static class Spaces
{
    public static string JobOf(string variables, string start = "") =>
        $"problem:\n  variables: {{{variables}}}\n  minimize: 0\n  start: [{start}]\n";

    public static SearchSpace Read(string variables, string start = "") => TestJobs.Read(JobOf(variables, start)).Problem.Space;

    /// <summary>The values of a lone discrete variable, in the order of its genes.</summary>
    public static double[] ValuesOf(string definition)
    {
        var space = Read($"x: {definition}");
        var genes = Enumerable.Range(0, (int)space.RangeOf(0)).Select(step => space.Lower[0] + 0.5 + step);
        return [.. genes.Select(gene => space.Decode([gene])[0]).Distinct()];
    }

    /// <summary>The values of a lone variable at random genes.</summary>
    public static double[] Draw(SearchSpace space, int count)
    {
        var random = new Rng(1, 0);
        var genes = new double[count];
        for (var i = 0; i < count; i++)
        {
            space.Sample(random, genes.AsSpan(i, 1));
        }

        return space.Decode(genes);
    }

    public static double[] RoundTrip(SearchSpace space, params double[] values)
    {
        var genes = new double[space.Dimensions];
        space.Encode(values, genes);
        Assert.All(genes.Index(), gene => Assert.InRange(gene.Item, space.Lower[gene.Index], space.Upper[gene.Index]));
        return space.Decode(genes);
    }
}
