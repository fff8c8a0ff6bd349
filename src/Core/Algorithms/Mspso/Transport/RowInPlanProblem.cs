using System.Runtime.CompilerServices;
using OptCluster.Algorithms.Pso.Particles;
using OptCluster.Model;
using OptCluster.Problems.Transport;
using OptCluster.Search;

namespace OptCluster.Algorithms.Mspso.Transport;

/// <summary>
/// Scores a row as part of a whole plan. The row is put into the plan that guided its particle, the other rows are
/// repaired around it, and the rows that changed are scored and charged to the budget. The archive holds whole plans.
/// </summary>
internal sealed class RowInPlanProblem(TransportProblem problem, int supplier, PlanRepair repair, SwarmSettings settings)
    : RowProblem(
        problem,
        supplier,
        repair,
        new ScoreLayout(Objectives: 2, Constraints: 0, Outputs: 0),
        settings.Keep(problem.NewPopulation(0)))
{
    private readonly PlanScorer scorer = new(problem.Instance);
    private readonly Population trial = problem.NewPopulation(1);

    public override ReadOnlySpan<double> Guide(int member) => Instance.Row(Archive.Members.GenesOf(member), Supplier);

    public override void Enter(Population context)
    {
        base.Enter(context);
        Archive.Offer(context, 0, context.Count);
    }

    public override ValueTask Score(Swarm swarm, Population points, int start, IEvaluator evaluator)
    {
        for (var point = start; point < points.Count; point++)
        {
            // The archive changes as plans are offered, so the guide may have made way for another plan.
            var isGuided = points == swarm.Positions
                && swarm.Statuses[point] == ParticleStatus.Flying
                && swarm.Guides[point] < Archive.Members.Count;
            var member = isGuided ? swarm.Guides[point] : swarm.Random.Next(Archive.Members.Count);
            var score = points.ScoreOf(point);
            score.Fail();
            if (TryScoreInPlan(member, points.GenesOf(point), evaluator))
            {
                score.Violation = 0;
                trial.ScoreOf(0).Objectives.CopyTo(score.Objectives);
                Archive.Offer(trial, 0, 1);
                evaluator.Offer(trial, 0);
            }
        }

        return ValueTask.CompletedTask;
    }

    /// <summary>
    /// Builds the trial plan from a row and a member of the archive, and scores it. Returns false if the budget runs
    /// out. The slave's own row is charged even if it has not changed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryScoreInPlan(int member, ReadOnlySpan<double> row, IEvaluator evaluator)
    {
        trial.Set(0, Archive.Members, member);
        var plan = trial.GenesOf(0);
        var score = trial.ScoreOf(0);
        row.CopyTo(Instance.Row(plan, Supplier));
        PlanRepair.RepairAround(plan, Supplier);
        for (var other = 0; other < Instance.Suppliers.Length; other++)
        {
            if (other != Supplier
                && Instance.Row(plan, other).SequenceEqual(Instance.Row(Archive.Members.GenesOf(member), other)))
            {
                continue;
            }

            if (!evaluator.TryCharge(parts: 1))
            {
                return false;
            }

            scorer.ScoreRow(plan, other, score);
        }

        scorer.MarkRepaired(score);
        PlanScorer.Total(score);
        return true;
    }
}
