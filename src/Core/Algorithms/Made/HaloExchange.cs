using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Algorithms.Made;

/// <summary>Gives each band the rows that border on it, from the bands above and below, after every interval.</summary>
internal sealed class HaloExchange(MadeSettings settings, int regions, int interval) : Coordination
{
    // Competition, orthogonal crossover, DE and renewal together cost an agent about three evaluations.
    private const int CostOfAgent = 3;

    public override void Plan(EpochPlan plan)
    {
        var generations = plan.IsFirst ? 0 : plan.GenerationsUntilMultipleOf(interval);
        for (var region = 0; region < regions; region++)
        {
            var firstRow = region * settings.Side / regions;
            var endRow = (region + 1) * settings.Side / regions;
            var rows = endRow - firstRow;
            if (plan.IsFirst)
            {
                plan.AddIsland(new RegionBlueprint(settings, rows));
            }

            var halo = generations == interval && regions > 1 ? Halo(plan.Reports, region) : null;
            var cost = Math.Max(1, (long)generations * CostOfAgent) * rows * settings.Side;
            plan.Send(new Order(region, generations, cost) { Immigrants = halo });
        }
    }

    /// <summary>
    /// A report holds a band's first row and then its last. A halo holds the row above a band and then the row below.
    /// </summary>
    private Population? Halo(IReadOnlyList<Report> reports, int region)
    {
        var above = reports[(region + regions - 1) % regions].Emigrants;
        var below = reports[(region + 1) % regions].Emigrants;
        if (above is null || below is null)
        {
            return null;
        }

        var halo = above.Pick([.. Enumerable.Range(settings.Side, settings.Side)]);
        for (var column = 0; column < settings.Side; column++)
        {
            halo.Add(below, column);
        }

        return halo;
    }
}
