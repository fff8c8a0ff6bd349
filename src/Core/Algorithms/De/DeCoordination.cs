using OptCluster.Model;
using OptCluster.Operators.Migration;
using OptCluster.Search;

namespace OptCluster.Algorithms.De;

internal sealed class DeCoordination(DeBlueprint island, MigrationMatrix matrix, ExchangeTimes times, AlgorithmContext context) : Coordination
{
    private readonly MigrationRouter exchange = new(matrix, island.Population, context);
    private readonly State state = context.State(() => new State());

    public override void Plan(EpochPlan plan)
    {
        while (plan.Islands.Count < matrix.Islands)
        {
            plan.AddIsland(island);
        }

        var (generations, delay) = NextEpoch(plan);
        var immigrants = state.Travelling ?? exchange.Deliver(plan.Reports);
        state.Travelling = delay > plan.GenerationsLeft ? immigrants : null;
        var emigrants = generations <= plan.GenerationsLeft ? exchange.Begin() : new int[matrix.Islands];
        for (var i = 0; i < matrix.Islands; i++)
        {
            var order = new Order(i, generations, (long)generations * island.Population) { Delay = delay, Emigrants = emigrants[i] };
            plan.Send(state.Travelling is null ? order with { Immigrants = immigrants[i] } : order);
        }
    }

    private (int Generations, int Delay) NextEpoch(EpochPlan plan)
    {
        var longest = (int)Math.Max(1, plan.FreeEpochCost / island.Population);
        if (matrix.Links.Count == 0)
        {
            // Islands that never swap need not meet often, and wait for nothing. A lone one has nobody to wait for.
            return (longest, matrix.Islands > 1 ? longest : 0);
        }

        var interval = times.IntervalAt(plan.Generations, longest);
        var generations = plan.GenerationsUntilMultipleOf(interval);

        // An extension may change the interval. Those who are still travelling stay late, since no places are kept for them.
        return (generations, Math.Max(state.Travelling is null ? 0 : 1, times.DelayOf(interval) - (interval - generations)));
    }

    [GenerateSerializer, Alias("de.coordination")]
    internal sealed class State : AlgorithmState
    {
        /// <summary>Each island's immigrants, where the job's generations end before they arrive. An extension delivers them.</summary>
        [Id(0)]
        public Population?[]? Travelling { get; set; }
    }
}
