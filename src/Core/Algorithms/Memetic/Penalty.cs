using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Algorithms.Memetic;

/// <summary>
/// Prices violation, so that annealing has one cost. The price rises while the search is infeasible and falls while it is feasible,
/// which keeps it near the boundary, where constrained optima lie, and lets it cross infeasible ground.
/// </summary>
internal sealed class Penalty(AlgorithmContext context)
{
    private const double Rise = 1.03;
    private const double Fall = 0.99;

    // How far the price may stray from the first rate of exchange seen between objective and violation.
    private const double Leeway = 1e9;

    private readonly State state = context.State(() => new State());

    /// <summary>The change of cost from one point to another: infinite for a move into failure, or out of it.</summary>
    public double Change(Fitness from, Fitness to)
    {
        if (from.IsFailed || to.IsFailed)
        {
            return !to.IsFailed ? double.NegativeInfinity : from.IsFailed ? 0 : double.PositiveInfinity;
        }

        var (objective, violation) = (to.Objective - from.Objective, to.Violation - from.Violation);
        if (state.Price == 0 && violation != 0)
        {
            state.Price = state.FirstPrice = objective == 0 ? 1 : Math.Clamp(Math.Abs(objective / violation), 1e-100, 1e100);
        }

        var change = objective + (state.Price * violation);
        return double.IsNaN(change) ? double.PositiveInfinity : change;
    }

    /// <summary>Adjusts the price to where the search stands after a batch.</summary>
    public void Adjust(Fitness current) =>
        state.Price = Math.Clamp(state.Price * (current.IsFeasible ? Fall : Rise), state.FirstPrice / Leeway, state.FirstPrice * Leeway);

    public void Reset() => (state.Price, state.FirstPrice) = (0, 0);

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
