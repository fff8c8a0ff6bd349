using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Algorithms.Memetic;

/// <summary>
/// Puts a price on violation, so that annealing has one cost. The price rises while the search is infeasible and falls
/// while it is feasible. That keeps the search near the boundary, where constrained optima lie, and lets it cross
/// infeasible regions.
/// </summary>
internal sealed class Penalty(AlgorithmContext context)
{
    private const double Rise = 1.03;
    private const double Fall = 0.99;

    // The price stays within this factor of the first price, which is the first ratio seen between a change in the
    // objective and a change in the violation.
    private const double Leeway = 1e9;

    private readonly State state = context.State(() => new State());

    /// <summary>The change of cost from one point to another: +∞ for a move to a failed point, and −∞ for one from it.</summary>
    public double Change(Fitness from, Fitness to)
    {
        if (to.IsFailed)
        {
            return from.IsFailed ? 0 : double.PositiveInfinity;
        }

        if (from.IsFailed)
        {
            return double.NegativeInfinity;
        }

        var objectiveChange = to.Objective - from.Objective;
        var violationChange = to.Violation - from.Violation;
        if (state.Price == 0 && violationChange != 0)
        {
            state.FirstPrice = objectiveChange == 0 ? 1 : Math.Clamp(Math.Abs(objectiveChange / violationChange), 1e-100, 1e100);
            state.Price = state.FirstPrice;
        }

        var change = objectiveChange + (state.Price * violationChange);
        return double.IsNaN(change) ? double.PositiveInfinity : change;
    }

    /// <summary>Adjusts the price to where the search stands after a batch.</summary>
    public void Adjust(Fitness current)
    {
        var price = state.Price * (current.IsFeasible ? Fall : Rise);
        state.Price = Math.Clamp(price, state.FirstPrice / Leeway, state.FirstPrice * Leeway);
    }

    public void Reset()
    {
        state.Price = 0;
        state.FirstPrice = 0;
    }

    [GenerateSerializer, Alias("memetic.penalty")]
    internal sealed class State : AlgorithmState
    {
        /// <summary>Zero until a move has changed the violation.</summary>
        [Id(0)]
        public double Price { get; set; }

        [Id(1)]
        public double FirstPrice { get; set; }
    }
}
