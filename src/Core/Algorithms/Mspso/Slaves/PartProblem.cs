using OptCluster.Algorithms.Mspso.Decomposition;
using OptCluster.Algorithms.Pso.Particles;
using OptCluster.Model;
using OptCluster.Problems.Transport;
using OptCluster.Search;

namespace OptCluster.Algorithms.Mspso.Slaves;

/// <summary>A part of any problem, scored by putting it into one whole solution.</summary>
internal sealed class PartProblem : SwarmProblem
{
    private readonly Part part;
    private readonly PlanRepair? repair;
    private readonly Population wholes;
    private readonly double[] contextGenes;

    private PartProblem(Part part, ScoreLayout layout, SwarmSettings settings, AlgorithmContext context)
        : base(
            part.Read(context.Problem.Space.Lower),
            part.Read(context.Problem.Space.Upper),
            layout,
            settings.Keep(new Population(part.Genes.Length, layout, 0)))
    {
        this.part = part;
        repair = settings.RepairFor(context);
        wholes = context.Problem.NewPopulation(settings.Population);
        contextGenes = new double[wholes.Dimensions];
    }

    public static PartProblem For(Part part, SwarmSettings settings, AlgorithmContext context)
    {
        var objectives = part.Objective is null ? context.Problem.Objectives.Length : 1;
        return new PartProblem(part, new ScoreLayout(objectives, Constraints: 0, Outputs: 0), settings, context);
    }

    public override void Enter(Population context)
    {
        base.Enter(context);
        context.GenesOf(0).CopyTo(contextGenes);
    }

    public override async ValueTask Score(Swarm swarm, Population points, int start, IEvaluator evaluator)
    {
        for (var point = start; point < points.Count; point++)
        {
            contextGenes.CopyTo(wholes.GenesOf(point));
            part.Write(points.GenesOf(point), wholes.GenesOf(point));
            repair?.Repair(wholes.GenesOf(point));
        }

        await evaluator.Evaluate(wholes, start, points.Count - start);
        for (var point = start; point < points.Count; point++)
        {
            var score = points.ScoreOf(point);
            score.Violation = wholes.ScoreOf(point).Violation;
            wholes.ScoreOf(point).Objectives.Slice(part.Objective ?? 0, score.Objectives.Length).CopyTo(score.Objectives);
        }

        Archive.Offer(points, start, points.Count - start);
    }
}
