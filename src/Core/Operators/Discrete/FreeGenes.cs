using OptCluster.Model;

namespace OptCluster.Operators.Discrete;

/// <summary>The genes that can take more than one value, by kind.</summary>
internal sealed class FreeGenes
{
    public FreeGenes(SearchSpace space)
    {
        All = [.. Enumerable.Range(0, space.Dimensions).Where(space.IsFree)];
        Reals = Array.FindAll(All, gene => space.Kinds[gene] == VariableKind.Real);
        Choices = Array.FindAll(All, gene => space.Kinds[gene] == VariableKind.Choice);
        Ordered = [.. All.Except(Choices)];
        Discrete = [.. All.Except(Reals)];
    }

    public int[] All { get; }

    public int[] Reals { get; }

    public int[] Choices { get; }

    /// <summary>Reals and integers.</summary>
    public int[] Ordered { get; }

    /// <summary>Integers and choices.</summary>
    public int[] Discrete { get; }
}
