using OptCluster.Search;

namespace OptCluster.Operators.Restarts;

/// <summary>Islands with the same settings that never swap members. Each gets an equal share of every round.</summary>
internal sealed class IndependentIslands(IslandBlueprint island, int islands, int batch, Horizon? horizon) : Algorithm
{
    public override int Width => islands * batch;

    public override Coordination Coordinate(AlgorithmContext context) =>
        new EqualShares(island, islands, horizon is { } known ? new Rounds(known, context) : null);

    private sealed class EqualShares(IslandBlueprint island, int islands, Rounds? rounds) : Coordination
    {
        public override void Plan(EpochPlan plan)
        {
            while (plan.Islands.Count < islands)
            {
                plan.AddIsland(island);
            }

            var pace = rounds is null ? null : ShareOf(rounds.Advance(plan), plan);
            var cost = Math.Min(plan.DefaultEpochCost, pace?.Evaluations ?? long.MaxValue);
            for (var i = 0; i < islands; i++)
            {
                plan.Send(Order.ToSpend(i, cost) with { Payload = pace });
            }
        }

        /// <summary>One island's share of a round, rounded up. A new island need not be told to start the first round.</summary>
        private Pace ShareOf(Pace round, EpochPlan plan) => round with
        {
            Evaluations = ((round.Evaluations - 1) / islands) + 1,
            StartsRound = round.StartsRound && !plan.IsFirst,
        };
    }
}
