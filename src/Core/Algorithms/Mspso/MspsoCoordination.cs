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
/// A round is two epochs. The master runs; the Decomposer cuts its solutions for the slaves, which run side by side; and the Synthesizer
/// joins what they send back for the master's next turn. Where the parts must be found by evaluation, a surveyor does that first.
/// </summary>
internal sealed class MspsoCoordination(MspsoSettings settings, AlgorithmContext context) : Coordination
{
    private const int Master = 0;
    private const int Surveyor = 1;

    private readonly State state = context.State(() => new State { Parts = settings.Partition.Parts });
    private readonly int population = settings.Master.Population;

    private int FirstSlave => settings.Partition.Parts is null ? Surveyor + 1 : Master + 1;

    public override void Plan(EpochPlan plan)
    {
        if (plan.IsFirst)
        {
            plan.AddIsland(new MasterBlueprint(settings.Master));
        }
        else if (plan.Reports[0].Payload is FoundGroups findings)
        {
            state.Parts = settings.Partition.FromGroups(findings.Groups, context.Problem.Space);
            plan.Retire(Surveyor);
        }

        // Parts are scored within a whole solution, so nothing starts until there is one.
        if (plan.Best.Count == 0)
        {
            RunMaster(plan, joined: null);
        }
        else if (state.Parts is not { } parts)
        {
            RunSurveyor(plan);
        }
        else if (plan.Reports[0].Island == Master && AffordableIterations(plan, parts.Length) is > 0 and var iterations)
        {
            RunSlaves(plan, parts, iterations);
        }
        else
        {
            var returned = plan.Reports[0].Island >= FirstSlave;
            RunMaster(plan, returned ? new Synthesizer(parts, context).Join(plan.Reports, plan.Best, population / 2) : null);
        }
    }

    /// <summary>
    /// What the slaves gain adds up only when their parts are joined, so they leave the master enough for that. They spend one iteration's worth
    /// on their new context. Slaves that score rows pay in parts of an evaluation, and simply run until the budget ends.
    /// </summary>
    private int AffordableIterations(EpochPlan plan, int slaves) => settings.Suppliers is null
        ? (int)Math.Min(settings.SlaveIterations, ((plan.EvaluationsLeft - population) / slaves / settings.Slave.Population) - 1)
        : settings.SlaveIterations;

    private void RunMaster(EpochPlan plan, Population? joined) =>
        plan.Send(new Order(Master, settings.MasterIterations, (long)settings.MasterIterations * population)
        {
            Immigrants = plan.Best.Clone(),
            Emigrants = population,
            Payload = joined is null ? null : new SwarmInput(joined),
        });

    private void RunSurveyor(EpochPlan plan)
    {
        if (plan.Islands.Count == Surveyor)
        {
            plan.AddIsland(new GroupingBlueprint(settings.Partition.SurveyEvaluations));
        }

        plan.Send(Order.ToSpend(Surveyor, plan.FreeEpochCost));
    }

    private void RunSlaves(EpochPlan plan, Part[] parts, int iterations)
    {
        for (var slave = plan.Islands.Count - FirstSlave; slave < parts.Length; slave++)
        {
            plan.AddIsland(settings.Suppliers is { } suppliers
                ? new SupplierBlueprint(settings.Slave, suppliers, slave, parts[slave].Label)
                : new SlaveBlueprint(settings.Slave, parts[slave]));
        }

        var decomposer = new Decomposer(plan.Reports[0].Emigrants ?? plan.Best, plan.Best.Clone(), settings.Slave.Population, context.Random);
        for (var slave = 0; slave < parts.Length; slave++)
        {
            var input = settings.Suppliers is { } suppliers
                ? decomposer.CutAll(parts[slave]) with { Progress = suppliers.Progress(plan.Evaluations) }
                : decomposer.CutFew(parts[slave]);
            plan.Send(new Order(FirstSlave + slave, iterations, (long)iterations * settings.Slave.Population) { Payload = input });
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
