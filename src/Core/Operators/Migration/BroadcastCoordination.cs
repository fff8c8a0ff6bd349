using OptCluster.Search;

namespace OptCluster.Operators.Migration;

/// <summary>Runs like islands side by side. Between epochs each of several is sent the job's best point, or a few of its front drawn at random.</summary>
internal sealed class BroadcastCoordination(IslandBlueprint island, int islands, int migrants, AlgorithmContext context) : Coordination
{
    public override void Plan(EpochPlan plan)
    {
        while (plan.Islands.Count < islands)
        {
            plan.AddIsland(island);
        }

        for (var i = 0; i < islands; i++)
        {
            var immigrants = islands > 1 && migrants > 0 ? plan.Best.Draw(migrants, context.Random) : null;
            plan.Send(Order.ToSpend(i, plan.FreeEpochCost) with { Immigrants = immigrants });
        }
    }
}
