using OptCluster.Model;
using OptCluster.Numerics;

namespace OptCluster.Operators;

/// <summary>
/// Accepts a move with probability min(1, exp(−Δ/T)), where Δ is the rise in <see cref="Merit.Cost"/>. A move from a scored
/// point to a failed one is never accepted.
/// </summary>
internal static class Metropolis
{
    public static bool Accepts(Fitness current, Fitness proposed, double worstFeasible, double temperature, Rng random)
    {
        if (!current.Beats(proposed))
        {
            return true;
        }

        var rise = Merit.Cost(proposed, worstFeasible) - Merit.Cost(current, worstFeasible);
        return temperature > 0 && double.IsFinite(rise) && random.Chance(Elementary.Exp(-rise / temperature));
    }
}
