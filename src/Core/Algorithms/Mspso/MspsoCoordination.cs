using OptCluster.Algorithms.Mspso.Decomposition;
using OptCluster.Algorithms.Mspso.Slaves;
using OptCluster.Algorithms.Mspso.Transport;
using OptCluster.Algorithms.Pso;
using OptCluster.Algorithms.Pso.Particles;
using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Algorithms.Mspso;

[GenerateSerializer, Immutable, Alias("mspso.master")]
internal sealed record MasterBlueprint(SwarmSettings Settings) : IslandBlueprint
{
    public override string Kind => "master";

    public override Island Build(AlgorithmContext context) => new PsoBlueprint(Settings).Build(context);
}

/// <summary>
/// A round is two epochs. In the first the master runs. In the second the slaves run side by side, on what the
/// <see cref="Decomposer"/> has cut from the master's solutions. The <see cref="Synthesizer"/> joins what they send
/// back for the master's next turn. Where the parts must be found by evaluation, a <see cref="GroupingIsland"/> does
/// that first.
/// </summary>
internal sealed class MspsoCoordination(MspsoSettings settings, AlgorithmContext context) : Coordination
{
    // The islands' indices. The slaves follow.
    private const int Master = 0;
    private const int GroupingIndex = 1;

    private readonly State state = context.State(() => new State { Parts = settings.Partition.Parts });
    private readonly int population = settings.Master.Population;

    private int FirstSlave => settings.Partition.Parts is null ? GroupingIndex + 1 : Master + 1;

    public override void Plan(EpochPlan plan)
    {
        if (plan.IsFirst)
        {
            plan.AddIsland(new MasterBlueprint(settings.Master));
        }
        else if (plan.Reports[0].Payload is FoundGroups found)
        {
            state.Parts = settings.Partition.FromGroups(found.Groups, context.Problem.Space);
            plan.Retire(GroupingIndex);
        }

        // Parts are scored within a whole solution, so nothing else starts until there is one.
        if (plan.Best.Count == 0)
        {
            RunMaster(plan, joined: null);
            return;
        }

        if (state.Parts is not { } parts)
        {
            RunGrouping(plan);
            return;
        }

        var masterRanLast = plan.Reports[0].Island == Master;
        var slaveIterations = masterRanLast ? AffordableIterations(plan, parts.Length) : 0;
        if (slaveIterations > 0)
        {
            RunSlaves(plan, parts, slaveIterations);
            return;
        }

        var slavesRanLast = plan.Reports[0].Island >= FirstSlave;
        var joined = slavesRanLast ? new Synthesizer(parts, context).Join(plan.Reports, plan.Best, population / 2) : null;
        RunMaster(plan, joined);
    }

    /// <summary>
    /// The iterations that each slave may run. The slaves' gains add up only when their parts are joined, so enough of
    /// the budget is kept for the master to score the joined solutions.
    /// </summary>
    private int AffordableIterations(EpochPlan plan, int slaves)
    {
        // Slaves that score rows pay in fractions of an evaluation, and simply run until the budget ends.
        if (settings.Suppliers is not null)
        {
            return settings.SlaveIterations;
        }

        // A slave spends one iteration's evaluations on scoring its particles' bests in the new context.
        var evaluationsPerSlave = (plan.EvaluationsLeft - population) / slaves;
        return (int)Math.Min(settings.SlaveIterations, (evaluationsPerSlave / settings.Slave.Population) - 1);
    }

    private void RunMaster(EpochPlan plan, Population? joined) =>
        plan.Send(new Order(Master, settings.MasterIterations, (long)settings.MasterIterations * population)
        {
            Immigrants = plan.Best.Clone(),
            Emigrants = population,
            Payload = joined is null ? null : new SwarmInput(joined),
        });

    private void RunGrouping(EpochPlan plan)
    {
        if (plan.Islands.Count == GroupingIndex)
        {
            plan.AddIsland(new GroupingBlueprint(settings.Partition.SurveyEvaluations));
        }

        plan.Send(Order.ToSpend(GroupingIndex, plan.DefaultEpochCost));
    }

    private void RunSlaves(EpochPlan plan, Part[] parts, int iterations)
    {
        for (var slave = plan.Islands.Count - FirstSlave; slave < parts.Length; slave++)
        {
            plan.AddIsland(settings.Suppliers is { } suppliers
                ? new SupplierBlueprint(settings.Slave, suppliers, slave, parts[slave].Label)
                : new SlaveBlueprint(settings.Slave, parts[slave]));
        }

        var solutions = plan.Reports[0].Emigrants ?? plan.Best;
        var decomposer = new Decomposer(solutions, plan.Best.Clone(), settings.Slave.Population, context.Random);
        var cost = (long)iterations * settings.Slave.Population;
        for (var slave = 0; slave < parts.Length; slave++)
        {
            var input = settings.Suppliers is { } suppliers
                ? decomposer.CutAll(parts[slave]) with { Progress = suppliers.Progress(plan.Evaluations) }
                : decomposer.CutFew(parts[slave]);
            plan.Send(new Order(FirstSlave + slave, iterations, cost) { Payload = input });
        }
    }

    [GenerateSerializer, Alias("mspso.coordination")]
    internal sealed class State : AlgorithmState
    {
        /// <summary>A part for each slave; null until the survey is done.</summary>
        [Id(0)]
        public Part[]? Parts { get; set; }
    }
}
