using OptCluster.Search;

namespace OptCluster.Operators.Migration;

/// <summary>
/// Runs islands with the same settings side by side. If there are several, then between epochs each is sent the job's best
/// point, or a few points drawn at random from the job's front.
/// </summary>
internal sealed class BroadcastCoordination(
    IslandBlueprint island,
    int islands,
    int migrants,
    AlgorithmContext context) : Coordination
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
            plan.Send(Order.ToSpend(i, plan.DefaultEpochCost) with { Immigrants = immigrants });
        }
    }
}
