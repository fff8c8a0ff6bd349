using OptCluster.Model;

namespace OptCluster.Operators;

/// <summary>Gives each member a number, for the steps that need more than an order: roulette, diversity and annealing.</summary>
internal sealed class Merit
{
    private double[] values = [];
    private double[] sorted = [];

    /// <summary>
    /// A cost that ranks points as <see cref="Fitness"/> does (Deb, 2000). It is the objective for a feasible point, the worst
    /// feasible objective plus the violation for an infeasible one, and infinity for a failure.
    /// </summary>
    public static double Cost(Fitness fitness, double worstFeasible) =>
        fitness.IsFeasible ? fitness.Objective : worstFeasible + fitness.Violation;

    /// <summary>The highest objective of a feasible member, or zero if there is none.</summary>
    public static double WorstFeasible(Population population)
    {
        var worst = double.NegativeInfinity;
        for (var member = 0; member < population.Count; member++)
        {
            var fitness = population.FitnessOf(member);
            if (fitness.IsFeasible && fitness.Objective > worst)
            {
                worst = fitness.Objective;
            }
        }

        return double.IsFinite(worst) ? worst : 0;
    }

    /// <summary>
    /// Each member's merit, 1/(1 + (c − c_best)/s), where c is its cost and s is the median cost less the best, or 1 if that
    /// is 0. So at any scale of the objective the best has 1, the median has ½ and a failure has 0. If all have failed, all
    /// have 1. The result is valid until the next call.
    /// </summary>
    public Span<double> Of(Population population)
    {
        if (values.Length < population.Count)
        {
            values = new double[2 * population.Count];
            sorted = new double[2 * population.Count];
        }

        var merits = values.AsSpan(0, population.Count);
        var worstFeasible = WorstFeasible(population);
        var finite = 0;
        for (var member = 0; member < merits.Length; member++)
        {
            merits[member] = Cost(population.FitnessOf(member), worstFeasible);
            sorted[finite] = merits[member];
            finite += double.IsFinite(merits[member]) ? 1 : 0;
        }

        if (finite == 0)
        {
            merits.Fill(1);
            return merits;
        }

        sorted.AsSpan(0, finite).Sort();
        var best = sorted[0];
        var gap = sorted[finite / 2] - best;
        var scale = gap > 0 && double.IsFinite(gap) ? gap : 1;
        foreach (ref var merit in merits)
        {
            merit = 1 / (1 + ((merit - best) / scale));
        }

        return merits;
    }
}
