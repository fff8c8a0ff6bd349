using OptCluster.Model;
using OptCluster.Numerics;

namespace OptCluster.Algorithms.Nsga2;

/// <summary>
/// Draws one number afresh from its whole range. Constraints can cut the feasible points into separate regions. Once a
/// population has gathered in one, no other variation reaches the rest: steps between members are too short, and a
/// child that lands between regions is infeasible.
/// </summary>
internal sealed class RandomReset(SearchSpace space, Rng random)
{
    // The draw reaches this share of the range past each bound and is clamped, since a region may lie wholly on a bound.
    private const double Overshoot = 0.1;

    private readonly int[] numbers =
        [.. Enumerable.Range(0, space.Dimensions).Where(gene => space.Kinds[gene] != VariableKind.Permutation)];

    public static bool Suits(Problem problem) =>
        problem.Layout.Constraints > 0 && problem.Space.Kinds.Any(kind => kind != VariableKind.Permutation);

    public void Build(ReadOnlySpan<double> parent, Span<double> child)
    {
        parent.CopyTo(child);
        var gene = numbers[random.Next(numbers.Length)];
        var overshoot = space.Kinds[gene] == VariableKind.Choice ? 0 : Overshoot;
        var share = random.NextDouble(-overshoot, 1 + overshoot);
        child[gene] = space.Clamp(gene, space.Lower[gene] + (space.RangeOf(gene) * share));
    }
}
