using OptCluster.Algorithms.Mspso.Slaves;
using OptCluster.Algorithms.Pso.Particles;
using OptCluster.Model;
using OptCluster.Problems.Transport;
using OptCluster.Search;

namespace OptCluster.Algorithms.Mspso.Transport;

[GenerateSerializer, Immutable, Alias("mspso.supplier")]
internal sealed record SupplierBlueprint(SwarmSettings Swarm, SupplierSettings Settings, int Supplier, string Name)
    : IslandBlueprint
{
    public override string Kind => "slave";

    public override string Part => Name;

    public override Island Build(AlgorithmContext context)
    {
        var problem = (TransportProblem)context.Problem;
        var repair = new PlanRepair(problem.Instance, Swarm.Repair, context.Random);
        SwarmProblem swarmProblem = Settings.Score == SlaveScore.Share
            ? new RowAloneProblem(problem, Supplier, repair, Settings.CustomerWeights)
            : new RowInPlanProblem(problem, Supplier, repair, Swarm);
        var annealer = new Annealer(problem, Supplier, Settings.Handovers, swarmProblem.Archive, context);
        return new SupplierIsland(new Swarm(Swarm, swarmProblem, context), annealer);
    }
}

/// <summary>A slave that moves one supplier's row, and sends back its particles' best rows.</summary>
internal sealed class SupplierIsland(Swarm swarm, Annealer annealer) : SlaveIsland(swarm, annealer)
{
    private readonly Annealer annealer = annealer;

    protected override Population Finds => Swarm.Bests;

    public override ValueTask Receive(Order order, IEvaluator evaluator)
    {
        if (order.Payload is SwarmInput { Context: { } front } input)
        {
            annealer.BeginRound(front, input.Progress);
        }

        return base.Receive(order, evaluator);
    }
}
