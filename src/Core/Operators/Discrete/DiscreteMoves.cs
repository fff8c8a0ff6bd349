using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Operators.Discrete;

/// <summary>
/// Moves that always change an integer or a choice to another value. If the problem has no reals, it also remembers recent
/// points in a hash table of fixed size, so that a search which has converged does not score the same points again.
/// </summary>
internal sealed class DiscreteMoves(FreeGenes free, AlgorithmContext context)
{
    private const int RememberedPoints = 1 << 14;
    private const int MostNudges = 40;

    private readonly SearchSpace space = context.Problem.Space;
    private readonly double[] normal = new double[context.Problem.Space.Dimensions];
    private readonly State state = context.State(() => new State
    {
        Seen = new uint[free.Reals.Length == 0 && free.All.Length > 0 ? RememberedPoints : 0],
    });

    /// <summary>Moves a random integer to a neighbour, or a random choice to any other value.</summary>
    public void Nudge(Span<double> genes)
    {
        var gene = free.Discrete[context.Random.Next(free.Discrete.Length)];
        genes[gene] = Neighbour(gene, genes[gene], context.Random.Chance(0.5) ? 1 : -1);
    }

    /// <summary>
    /// For an integer, the value a stride away, stopping at the bound. From the bound itself it goes the other way. For
    /// a choice, any other value.
    /// </summary>
    public double Neighbour(int gene, double value, double stride)
    {
        var from = space.Round(gene, value);
        if (space.Kinds[gene] == VariableKind.Choice)
        {
            return context.Random.NextExcept((int)space.RangeOf(gene), (int)from);
        }

        var ahead = space.Move(gene, from, stride);
        return ahead != from ? ahead : space.Move(gene, from, -stride);
    }

    /// <summary>
    /// Nudges a point until it is not one of those remembered, up to a limit, and then remembers it. Returns whether it moved.
    /// </summary>
    public bool AvoidRepeat(Span<double> genes)
    {
        if (state.Seen.Length == 0)
        {
            return false;
        }

        var nudges = 0;
        while (!Remember(genes) && nudges < MostNudges)
        {
            Nudge(genes);
            nudges++;
        }

        return nudges > 0;
    }

    /// <summary>Records a point, and returns whether it was new.</summary>
    private bool Remember(ReadOnlySpan<double> genes)
    {
        if (space.Conditions is not null)
        {
            space.Normalise(genes, normal);
            genes = normal;
        }

        var hash = 0UL;
        foreach (var gene in free.Discrete)
        {
            hash = (hash + (ulong)(long)space.Round(gene, genes[gene]) + 1) * 0x9E3779B97F4A7C15;
            hash ^= hash >> 29;
        }

        // The tag is odd, so it never matches an empty slot.
        var tag = (uint)(hash >> 32) | 1;
        ref var slot = ref state.Seen[hash % RememberedPoints];
        var isNew = slot != tag;
        slot = tag;
        return isNew;
    }

    [GenerateSerializer, Alias("discrete-moves")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public required uint[] Seen { get; init; }
    }
}
