using OptCluster.Algorithms.Pso.Particles;
using OptCluster.Model;
using OptCluster.Model.Fronts;
using OptCluster.Problems.Transport;
using OptCluster.Search;

namespace OptCluster.Algorithms.Mspso.Transport;

/// <summary>
/// Scores a row by itself: the Pareto rank of its cost and time, counting from one, divided by the weighted share of
/// the demand that it meets. Ranks are among the swarm's positions and personal bests, so all of those are ranked again
/// after each scoring.
/// </summary>
internal sealed class RowAloneProblem(TransportProblem problem, int supplier, PlanRepair repair, double[] weights)
    : RowProblem(problem, supplier, repair, Layout, new BestPoint(new Population(problem.Instance.Customers.Length, Layout, 0)))
{
    // The indices of a score's outputs.
    private const int Cost = 0;
    private const int Time = 1;
    private const int Share = 2;

    private readonly VehicleSchedule schedule = new(problem.Instance);
    private readonly NondominatedSorting sorting = new();
    private readonly Population costs =
        new(dimensions: 0, new ScoreLayout(Objectives: 2, Constraints: 0, Outputs: 0), count: 0);

    private static ScoreLayout Layout => new(Objectives: 1, Constraints: 0, Outputs: 3);

    public override ValueTask Score(Swarm swarm, Population points, int start, IEvaluator evaluator)
    {
        for (var point = start; point < points.Count; point++)
        {
            var score = points.ScoreOf(point);
            score.Fail();
            if (evaluator.TryCharge(parts: 1))
            {
                (score.Outputs[Cost], score.Outputs[Time], _) = schedule.Drive(Supplier, points.GenesOf(point));
                score.Outputs[Share] = ShareOf(points.GenesOf(point));
                score.Violation = 0;
            }
        }

        Rank(swarm);
        Archive.Clear();
        Archive.Offer(swarm.Bests, 0, swarm.Count);
        Archive.Offer(swarm.Positions, 0, swarm.Count);
        return ValueTask.CompletedTask;
    }

    /// <summary>The rivals in a ranking are the swarm's positions, followed by its personal bests.</summary>
    private static Score RivalOf(Swarm swarm, int rival) =>
        rival < swarm.Count ? swarm.Positions.ScoreOf(rival) : swarm.Bests.ScoreOf(rival - swarm.Count);

    private double ShareOf(ReadOnlySpan<double> row)
    {
        var share = 0.0;
        for (var customer = 0; customer < row.Length; customer++)
        {
            share += row[customer] > 0 ? weights[customer] * row[customer] / Instance.Customers[customer].Demand : 0;
        }

        return share;
    }

    private void Rank(Swarm swarm)
    {
        costs.Resize(2 * swarm.Count);
        for (var rival = 0; rival < costs.Count; rival++)
        {
            costs.ScoreOf(rival).Violation = RivalOf(swarm, rival).Violation;
            RivalOf(swarm, rival).Outputs[..Share].CopyTo(costs.ScoreOf(rival).Objectives);
        }

        var ranks = sorting.Ranks(costs);
        for (var rival = 0; rival < costs.Count; rival++)
        {
            var score = RivalOf(swarm, rival);
            score.Objectives[0] = score.IsFailed
                ? double.PositiveInfinity
                : Math.Min((ranks[rival] + 1) / score.Outputs[Share], double.MaxValue);
        }
    }
}
