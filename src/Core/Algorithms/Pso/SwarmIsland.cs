using OptCluster.Algorithms.Pso.Agents;
using OptCluster.Algorithms.Pso.Particles;
using OptCluster.Model;
using OptCluster.Operators;
using OptCluster.Search;

namespace OptCluster.Algorithms.Pso;

[GenerateSerializer, Immutable, Alias("pso.blueprint")]
internal sealed record PsoBlueprint(SwarmSettings Settings) : IslandBlueprint
{
    public override string Kind => "pso";

    public override Island Build(AlgorithmContext context) =>
        new SwarmIsland(new Swarm(Settings, new WholeProblem(Settings, context), context));
}

/// <summary>A swarm and its team. The agents take their turns in a fixed order, so that a run can be repeated.</summary>
internal class SwarmIsland(Swarm swarm, params Agent[] specialists) : Island
{
    private readonly Agent[] team =
    [
        new Scheduler(swarm),
        new Constructor(swarm),
        new Improver(swarm),
        new Repairer(swarm),
        new Assessor(swarm),
        .. specialists,
        new Destroyer(swarm),
    ];

    public override Population Members => Swarm.Bests;

    protected Swarm Swarm { get; } = swarm;

    public override ValueTask Populate(IEvaluator evaluator) => Step(evaluator);

    /// <summary>Points from outside guide the particles, and replace none.</summary>
    public override void Adopt(Population newcomers) => Swarm.Problem.Archive.Offer(newcomers, 0, newcomers.Count);

    public override ValueTask Receive(Order order, IEvaluator evaluator)
    {
        Swarm.Inbox = order.Payload as SwarmInput;
        return base.Receive(order, evaluator);
    }

    public override async ValueTask Step(IEvaluator evaluator)
    {
        foreach (var agent in team)
        {
            if (agent.HasWork)
            {
                await agent.Act(evaluator);
            }
        }
    }

    public override IslandOutput Send(Order order) =>
        new(order.Emigrants == 0 ? null : Members.Draw(order.Emigrants, Swarm.Random));
}
