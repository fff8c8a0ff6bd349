using OptCluster.Operators.Migration;
using OptCluster.Search;

namespace OptCluster.Algorithms.De;

internal sealed class DeCoordination(DeBlueprint island, MigrationMatrix matrix, ExchangeTimes times, AlgorithmContext context) : Coordination
{
    private readonly Exchange exchange = new(matrix, island.Population, context);

    public override void Plan(EpochPlan plan)
    {
        while (plan.Islands.Count < matrix.Islands)
        {
            plan.Found(island);
        }

        // Islands that never swap need not meet that often.
        var longest = (int)Math.Max(1, plan.FreeEpochCost / island.Population);
        var generations = matrix.Links.Count > 0 ? plan.GenerationsUntilMultipleOf(times.IntervalAt(plan.Generations, longest)) : longest;
        var immigrants = exchange.Deliver(plan.Reports);
        var emigrants = generations <= plan.GenerationsLeft ? exchange.Begin() : new int[matrix.Islands];
        for (var i = 0; i < matrix.Islands; i++)
        {
            plan.Send(new Order(i, generations, (long)generations * island.Population) { Immigrants = immigrants[i], Emigrants = emigrants[i] });
        }
    }
}
