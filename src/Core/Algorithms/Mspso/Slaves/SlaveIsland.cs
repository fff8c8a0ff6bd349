using OptCluster.Algorithms.Mspso.Decomposition;
using OptCluster.Algorithms.Pso;
using OptCluster.Algorithms.Pso.Agents;
using OptCluster.Algorithms.Pso.Particles;
using OptCluster.Model;
using OptCluster.Operators;
using OptCluster.Search;

namespace OptCluster.Algorithms.Mspso.Slaves;

[GenerateSerializer, Immutable, Alias("mspso.slave")]
internal sealed record SlaveBlueprint(SwarmSettings Settings, Part Share) : IslandBlueprint
{
    public override string Kind => "slave";

    public override string Part => Share.Label;

    public override Island Build(AlgorithmContext context) =>
        new SlaveIsland(new Swarm(Settings, PartProblem.For(Share, Settings, context), context));
}

/// <summary>
/// A swarm that moves parts. Every order brings a new context, so the swarm's archive lasts for one order and is not saved.
/// </summary>
internal class SlaveIsland(Swarm swarm, params Agent[] specialists) : SwarmIsland(swarm, specialists)
{
    /// <summary>The parts that are worth sending back.</summary>
    protected virtual Population Finds => Swarm.Problem.Archive.Members;

    /// <summary>Nothing can be scored before the first context has come.</summary>
    public override ValueTask Populate(IEvaluator evaluator) => new Constructor(Swarm).Act(evaluator);

    public override ValueTask Receive(Order order, IEvaluator evaluator)
    {
        // An order may be cut to no iterations, and must then not report the finds of an earlier one.
        Swarm.Problem.Archive.Clear();
        return base.Receive(order, evaluator);
    }

    public override IslandOutput Send(Order order) => new(Payload: new FoundParts(Finds.Draw(Swarm.Count, Swarm.Random)));
}
