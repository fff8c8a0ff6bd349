using OptCluster.Model;

namespace OptCluster.Problems.Transport;

/// <summary>
/// Scores plans. A score's constraints are each supplier's stock and then each customer's demand. Its outputs are each row's
/// cost and time, so that after a few rows change only those need scoring, and the result equals a whole scoring to the bit.
/// </summary>
internal sealed class PlanScorer(TransportInstance instance) : IScorer
{
    private readonly VehicleSchedule schedule = new(instance);
    private readonly int suppliers = instance.Suppliers.Length;
    private readonly int customers = instance.Customers.Length;

    public static double SpareStock(Score score, int supplier) => -score.Constraints[supplier];

    /// <summary>Adds up the rows' costs and times.</summary>
    public static void Total(Score score)
    {
        var rows = score.Outputs;
        var (cost, time) = (0.0, 0.0);
        for (var i = 0; i < rows.Length; i += 2)
        {
            cost += rows[i];
            time += rows[i + 1];
        }

        score.Objectives[0] = cost;
        score.Objectives[1] = time;
    }

    public ValueTask Score(ScoringBatch batch)
    {
        for (var point = 0; point < batch.Count; point++)
        {
            var plan = batch.ValuesOf(point);
            var score = batch.ScoreOf(point);
            for (var supplier = 0; supplier < suppliers; supplier++)
            {
                ScoreRow(plan, supplier, score);
            }

            ScoreDemands(plan, score);
            Total(score);
        }

        return ValueTask.CompletedTask;
    }

    public void ScoreRow(ReadOnlySpan<double> plan, int supplier, Score score)
    {
        var (cost, time, load) = schedule.Drive(supplier, plan.Slice(supplier * customers, customers));
        score.Constraints[supplier] = load - instance.Suppliers[supplier].Stock;
        score.Outputs[2 * supplier] = cost;
        score.Outputs[(2 * supplier) + 1] = time;
    }

    /// <summary>Marks a plan as a repair leaves it: within every stock, and meeting each demand exactly.</summary>
    public void MarkRepaired(Score score)
    {
        score.Violation = 0;
        score.Constraints[suppliers..].Clear();
    }

    private void ScoreDemands(ReadOnlySpan<double> plan, Score score)
    {
        for (var customer = 0; customer < customers; customer++)
        {
            double shortfall = instance.Customers[customer].Demand;
            for (var cell = customer; cell < plan.Length; cell += customers)
            {
                shortfall -= plan[cell];
            }

            score.Constraints[suppliers + customer] = shortfall;
        }
    }
}
