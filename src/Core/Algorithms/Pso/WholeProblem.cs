using OptCluster.Algorithms.Pso.Particles;
using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Problems.Transport;
using OptCluster.Search;

namespace OptCluster.Algorithms.Pso;

/// <summary>The job's own problem.</summary>
internal sealed class WholeProblem(SwarmSettings settings, AlgorithmContext context) : SwarmProblem(
    context.Problem.Space.Lower,
    context.Problem.Space.Upper,
    context.Problem.Layout,
    settings.Keep(context.State(() => new State { Archive = context.Problem.NewPopulation(0) }).Archive))
{
    private readonly PlanRepair? repair = settings.RepairFor(context);

    public override void Construct(Span<double> point, Rng random)
    {
        if (repair is null)
        {
            base.Construct(point, random);
        }
        else
        {
            repair.Construct(point);
        }
    }

    public override void Repair(Span<double> point) => repair?.Repair(point);

    public override async ValueTask Score(Swarm swarm, Population points, int start, IEvaluator evaluator)
    {
        await evaluator.Evaluate(points, start, points.Count - start);
        Archive.Offer(points, start, points.Count - start);
    }

    [GenerateSerializer, Alias("pso.archive")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public required Population Archive { get; init; }
    }
}
