using OptCluster.Algorithms.Pso.Particles;
using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Problems.Transport;

namespace OptCluster.Algorithms.Mspso.Transport;

/// <summary>One supplier's row of a transport plan.</summary>
internal abstract class RowProblem(
    TransportProblem problem,
    int supplier,
    PlanRepair repair,
    ScoreLayout layout,
    BestKeeper archive)
    : SwarmProblem(
        problem.Instance.Row(problem.Space.Lower, supplier).ToArray(),
        problem.Instance.Row(problem.Space.Upper, supplier).ToArray(),
        layout,
        archive)
{
    protected TransportInstance Instance { get; } = problem.Instance;

    protected int Supplier => supplier;

    protected PlanRepair PlanRepair => repair;

    public override void Construct(Span<double> point, Rng random)
    {
        base.Construct(point, random);
        Repair(point);
    }

    public override void Repair(Span<double> point) => repair.FitToStock(point, supplier);
}
