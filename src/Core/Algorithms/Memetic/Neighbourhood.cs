using OptCluster.Operators;
using OptCluster.Search;

namespace OptCluster.Algorithms.Memetic;

/// <summary>
/// The kinds of move on one group of genes. A kind is drawn in proportion to how far its acceptable moves have lately changed the cost
/// (Hustin and Sangiovanni-Vincentelli, 1987), so the search finds out for itself which moves suit the problem.
/// </summary>
internal abstract class Neighbourhood(int kinds, int width, AlgorithmContext context)
{
    private const double EvenShare = 0.15;
    private const double Forgetting = 0.998;

    private readonly State state = context.State(() => new State { Rewards = new double[kinds], Tries = new double[kinds] });
    private readonly Roulette roulette = new();
    private readonly double[] weights = new double[kinds];
    private readonly int[] kindOf = new int[width];

    public abstract int Genes { get; }

    /// <summary>Whether its moves have a least size. Only then does the share of them that is accepted say how hot the search is.</summary>
    public virtual bool IsDiscrete => true;

    public void BeginBatch()
    {
        var total = 0.0;
        for (var kind = 0; kind < kinds; kind++)
        {
            total += weights[kind] = state.Rewards[kind] / (state.Tries[kind] + 1);
            state.Rewards[kind] *= Forgetting;
            state.Tries[kind] *= Forgetting;
        }

        foreach (ref var weight in weights.AsSpan())
        {
            weight = (EvenShare / kinds) + (total > 0 && double.IsFinite(total) ? (1 - EvenShare) * weight / total : 0);
        }

        roulette.Load(weights);
    }

    /// <summary>Makes a move in one of the batch's candidates.</summary>
    public void Vary(int candidate, Span<double> genes) => Move(kindOf[candidate] = roulette.Spin(context.Random), candidate, genes);

    /// <summary>Learns whether a candidate was acceptable, and by how much it would change the cost.</summary>
    public void Learn(int candidate, bool isAcceptable, double change)
    {
        var kind = kindOf[candidate];
        state.Tries[kind]++;
        state.Rewards[kind] += isAcceptable && double.IsFinite(state.Rewards[kind] + Math.Abs(change)) ? Math.Abs(change) : 0;
        Tune(kind, candidate, isAcceptable);
    }

    /// <summary>Learns that the search has moved from one point to another.</summary>
    public virtual void Follow(ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
    }

    public virtual void BeginRun() => Array.Clear(state.Rewards);

    protected abstract void Move(int kind, int candidate, Span<double> genes);

    protected virtual void Tune(int kind, int candidate, bool isAcceptable)
    {
    }

    [GenerateSerializer, Alias("memetic.neighbourhood")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public required double[] Rewards { get; init; }

        [Id(1)]
        public required double[] Tries { get; init; }
    }
}
