using OptCluster.Operators;
using OptCluster.Search;

namespace OptCluster.Algorithms.Memetic;

/// <summary>
/// The kinds of move on one group of genes. A kind is drawn in proportion to how far its acceptable moves have lately
/// changed the cost (Hustin and Sangiovanni-Vincentelli, 1987), so the search finds out for itself which moves suit the
/// problem.
/// </summary>
internal abstract class Neighbourhood(int kinds, int width, AlgorithmContext context)
{
    // This share of the draws is spread evenly over the kinds, whatever their rewards.
    private const double EvenShare = 0.15;

    // What the rewards and tries are multiplied by before each batch, so that recent moves count most.
    private const double Forgetting = 0.998;

    private readonly State state = context.State(() => new State { Rewards = new double[kinds], Tries = new double[kinds] });
    private readonly Roulette roulette = new();
    private readonly double[] weights = new double[kinds];
    private readonly int[] kindOf = new int[width];

    public abstract int Genes { get; }

    /// <summary>
    /// Whether the moves have a smallest size. Only then does the share that is accepted show how hot the search is.
    /// </summary>
    public virtual bool IsDiscrete => true;

    public void BeginBatch()
    {
        var total = 0.0;
        for (var kind = 0; kind < kinds; kind++)
        {
            weights[kind] = state.Rewards[kind] / (state.Tries[kind] + 1);
            total += weights[kind];
            state.Rewards[kind] *= Forgetting;
            state.Tries[kind] *= Forgetting;
        }

        var hasRewards = total > 0 && double.IsFinite(total);
        foreach (ref var weight in weights.AsSpan())
        {
            var earnedShare = hasRewards ? (1 - EvenShare) * weight / total : 0;
            weight = (EvenShare / kinds) + earnedShare;
        }

        roulette.Load(weights);
    }

    /// <summary>Makes a move in one of the batch's candidates.</summary>
    public void Vary(int candidate, Span<double> genes)
    {
        var kind = roulette.Spin(context.Random);
        kindOf[candidate] = kind;
        Move(kind, candidate, genes);
    }

    /// <summary>Learns whether a candidate was acceptable, and by how much it would change the cost.</summary>
    public void Learn(int candidate, bool isAcceptable, double change)
    {
        var kind = kindOf[candidate];
        state.Tries[kind]++;
        var reward = Math.Abs(change);
        if (isAcceptable && double.IsFinite(state.Rewards[kind] + reward))
        {
            state.Rewards[kind] += reward;
        }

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
