using OptCluster.Model;
using OptCluster.Operators.Migration;
using OptCluster.Search;

namespace OptCluster.Algorithms.De;

/// <summary>Runs the islands from one exchange to the next, and routes their migrants.</summary>
internal sealed class DeCoordination(
    DeBlueprint island,
    MigrationMatrix matrix,
    ExchangeTimes times,
    AlgorithmContext context) : Coordination
{
    private readonly MigrationRouter router = new(matrix, island.Population, context);
    private readonly State state = context.State(() => new State());

    public override void Plan(EpochPlan plan)
    {
        while (plan.Islands.Count < matrix.Islands)
        {
            plan.AddIsland(island);
        }

        var (generations, delay) = NextEpoch(plan);
        var immigrants = state.Travelling ?? router.Deliver(plan.Reports);
        var endsBeforeArrival = delay > plan.GenerationsLeft;
        state.Travelling = endsBeforeArrival ? immigrants : null;
        var reachesExchange = generations <= plan.GenerationsLeft;
        var emigrants = reachesExchange ? router.Begin() : new int[matrix.Islands];
        for (var i = 0; i < matrix.Islands; i++)
        {
            plan.Send(new Order(i, generations, (long)generations * island.Population)
            {
                Delay = delay,
                Emigrants = emigrants[i],
                Immigrants = endsBeforeArrival ? null : immigrants[i],
            });
        }
    }

    private (int Generations, int Delay) NextEpoch(EpochPlan plan)
    {
        var longest = (int)Math.Max(1, plan.DefaultEpochCost / island.Population);
        if (matrix.Links.Count == 0)
        {
            // Without migration, epochs can be long, and no generation needs anything from another island. So the whole order
            // is a delay, on which a silo may start early. A lone island waits for nobody, and needs none.
            return (longest, matrix.Islands > 1 ? longest : 0);
        }

        var interval = times.IntervalAt(plan.Generations, longest);
        var generations = plan.GenerationsUntilMultipleOf(interval);

        var sinceExchange = interval - generations;

        // Extending a run may change the interval. Migrants that are still travelling must arrive with a delay even so:
        // without one they would take the emigrants' places, which are no longer recorded.
        var leastDelay = state.Travelling is null ? 0 : 1;
        return (generations, Math.Max(leastDelay, times.DelayOf(interval) - sinceExchange));
    }

    [GenerateSerializer, Alias("de.coordination")]
    internal sealed class State : AlgorithmState
    {
        /// <summary>
        /// Each island's immigrants, if the job's generations end before they arrive. They are delivered if the run is extended.
        /// </summary>
        [Id(0)]
        public Population?[]? Travelling { get; set; }
    }
}
