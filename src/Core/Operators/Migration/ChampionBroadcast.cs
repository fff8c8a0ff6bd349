using OptCluster.Search;

namespace OptCluster.Operators.Migration;

/// <summary>
/// Runs islands with the same settings on equal shares of the budget. They restart by themselves, and each is sent every new
/// best point of the job.
/// </summary>
internal sealed class ChampionBroadcast(IslandBlueprint island, int islands) : Coordination
{
    public override void Plan(EpochPlan plan)
    {
        while (plan.Islands.Count < islands)
        {
            plan.AddIsland(island);
        }

        var champion = islands > 1 && plan.Reports.Any(report => report.Improved) ? plan.Best.Clone() : null;
        for (var i = 0; i < islands; i++)
        {
            plan.Send(Order.ToSpend(i, plan.DefaultEpochCost) with { Immigrants = champion });
        }
    }
}
