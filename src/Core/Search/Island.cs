using OptCluster.Model;

namespace OptCluster.Search;

/// <summary>
/// One subpopulation, swarm or lattice region. For each order its host calls <see cref="Receive"/>, <see cref="Step"/> for each
/// generation, and <see cref="Send"/>. Whatever lasts from one order to the next lives in its <see cref="AlgorithmState"/>:
/// between any two orders the island may be rebuilt from that alone. The steps of an <see cref="Order.Delay"/> come before
/// <see cref="Receive"/>; they may be taken before their order exists, and undone.
/// </summary>
internal abstract class Island
{
    /// <summary>The members that migrate and whose diversity is shown.</summary>
    public abstract Population Members { get; }

    /// <summary>Whether there is nothing more to do until the next order.</summary>
    public virtual bool IsIdle => false;

    /// <summary>
    /// Whether immigrants leave the search under way alone. Such an island ends its <see cref="FreshStarts"/> itself when it uses
    /// one. For any other, the host does that when they arrive.
    /// </summary>
    public virtual bool SetsImmigrantsAside => false;

    /// <summary>Generation zero: called once, at the start of the first order.</summary>
    public abstract ValueTask Populate(IEvaluator evaluator);

    /// <summary>
    /// Takes in scored points from outside, such as the user's starts. By default they replace worse members.
    /// </summary>
    public virtual void Adopt(Population newcomers)
    {
        for (var newcomer = 0; newcomer < newcomers.Count && Members.Count > 0; newcomer++)
        {
            var worst = Members.Worst();
            if (newcomers.FitnessOf(newcomer).Beats(Members.FitnessOf(worst)))
            {
                Members.Set(worst, newcomers, newcomer);
            }
        }
    }

    /// <summary>Takes in what an order carries, by copying: the order must not be changed or kept.</summary>
    public virtual ValueTask Receive(Order order, IEvaluator evaluator)
    {
        if (order.Immigrants is { } immigrants)
        {
            Adopt(immigrants);
        }

        return ValueTask.CompletedTask;
    }

    /// <summary>One generation. Once the first few have sized the buffers, it allocates nothing.</summary>
    public abstract ValueTask Step(IEvaluator evaluator);

    /// <summary>What the report carries for the coordination. It must share nothing with the island's state.</summary>
    public virtual IslandOutput Send(Order order) => default;
}

/// <summary>The algorithm's part of a report.</summary>
internal readonly record struct IslandOutput(Population? Emigrants = null, Payload? Payload = null);

/// <summary>An island's kind and settings: all that is needed to build it in any process.</summary>
[GenerateSerializer, Immutable, Alias("blueprint")]
internal abstract record IslandBlueprint
{
    /// <summary>What a result calls an island of this kind.</summary>
    public abstract string Kind { get; }

    /// <summary>What it works on, where that is only a part of the problem.</summary>
    public virtual string? Part => null;

    public abstract Island Build(AlgorithmContext context);
}
