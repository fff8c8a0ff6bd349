using OptCluster.Numerics;
using OptCluster.Operators.Migration;
using OptCluster.Search;

namespace OptCluster.Algorithms.Qpga;

/// <summary>Each epoch runs a round of the timetable, and ends with an exchange.</summary>
internal sealed class QpgaCoordination(
    QpgaBlueprint island,
    MigrationMatrix matrix,
    Timetable timetable,
    AlgorithmContext context) : Coordination
{
    private readonly State state = context.State(() => new State
    {
        Credits = new double[matrix.Islands],
        Due = new long[matrix.Islands],
    });

    private readonly MigrationRouter router = new(matrix, island.Population, context);
    private readonly long[] granted = new long[matrix.Islands];

    public override void Plan(EpochPlan plan)
    {
        while (plan.Islands.Count < matrix.Islands)
        {
            plan.AddIsland(island);
        }

        var isRoundFinished = !state.Due.AsSpan().ContainsAnyExcept(0);
        if (isRoundFinished)
        {
            timetable.Allocate(context.Random, state.Credits, state.Due);
        }

        // If the job's limit cuts a round short, the rest stays due, so that an extended run equals one that never stopped.
        var due = state.Due.Sum();
        Apportionment.Split(Math.Min(due, plan.GenerationsLeft), state.Due, granted);
        var immigrants = router.Deliver(plan.Reports);
        var emigrants = due <= plan.GenerationsLeft ? router.Begin() : new int[matrix.Islands];
        for (var i = 0; i < matrix.Islands; i++)
        {
            state.Due[i] -= granted[i];
            var cost = (granted[i] + (plan.IsFirst ? 1 : 0)) * island.Population;
            if (cost > 0 || emigrants[i] > 0 || immigrants[i] is not null)
            {
                plan.Send(new Order(i, (int)granted[i], cost) { Immigrants = immigrants[i], Emigrants = emigrants[i] });
            }
        }
    }

    [GenerateSerializer, Alias("qpga.coordination")]
    internal sealed class State : AlgorithmState
    {
        /// <summary>The fraction of a generation that each island is owed, or owes, from earlier rounds.</summary>
        [Id(0)]
        public required double[] Credits { get; init; }

        /// <summary>The generations of the current round that each island has yet to run.</summary>
        [Id(1)]
        public required long[] Due { get; init; }
    }
}
