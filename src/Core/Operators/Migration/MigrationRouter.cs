using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Operators.Migration;

/// <summary>
/// The coordination's side of migration by a matrix. Linked islands swap equal numbers, so sizes never change and no member is
/// lost or duplicated. Emigrants come with one epoch's reports and leave with the next one's orders. Fractions of a member
/// carry over to the next exchange.
/// </summary>
internal sealed class MigrationRouter(MigrationMatrix matrix, int population, AlgorithmContext context)
{
    private readonly State state = context.State(() => new State
    {
        Owed = new double[matrix.Links.Count],
        Swapping = new int[matrix.Links.Count],
    });

    /// <summary>
    /// Each island's immigrants from the swap that the last orders began. Call it once an epoch, before <see cref="Begin"/>.
    /// </summary>
    public Population?[] Deliver(IReadOnlyList<Report> reports)
    {
        var emigrants = new Population?[matrix.Islands];
        foreach (var report in reports)
        {
            emigrants[report.Island] = report.Emigrants;
        }

        var immigrants = new Population?[matrix.Islands];
        var moved = new int[matrix.Islands];
        for (var i = 0; i < state.Swapping.Length; i++)
        {
            var (first, second, _) = matrix.Links[i];
            if (emigrants[first] is not { } fromFirst || emigrants[second] is not { } fromSecond)
            {
                continue;
            }

            var toFirst = ImmigrantsOf(first, fromFirst.Count);
            var toSecond = ImmigrantsOf(second, fromSecond.Count);
            for (var pair = 0; pair < state.Swapping[i]; pair++)
            {
                toFirst.Set(moved[first], fromSecond, moved[second]);
                toSecond.Set(moved[second], fromFirst, moved[first]);
                moved[first]++;
                moved[second]++;
            }
        }

        Array.Clear(state.Swapping);
        return immigrants;

        Population ImmigrantsOf(int island, int count) => immigrants[island] ??= context.Problem.NewPopulation(count);
    }

    /// <summary>How many emigrants to ask of each island, for a swap at the end of the coming epoch.</summary>
    public int[] Begin()
    {
        var leaving = new int[matrix.Islands];
        for (var i = 0; i < state.Swapping.Length; i++)
        {
            var (first, second, rate) = matrix.Links[i];
            state.Owed[i] += rate * population;

            // The 1e-9 keeps a sum such as 0.1 + … + 0.1 from falling just short of one.
            var due = (int)(state.Owed[i] + 1e-9);
            var count = Math.Min(due, population - Math.Max(leaving[first], leaving[second]));
            state.Owed[i] -= count;
            state.Swapping[i] = count;
            leaving[first] += count;
            leaving[second] += count;
        }

        return leaving;
    }

    [GenerateSerializer, Alias("exchange")]
    internal sealed class State : AlgorithmState
    {
        /// <summary>For each link, the members that are due to be swapped but have not been, usually a fraction.</summary>
        [Id(0)]
        public required double[] Owed { get; init; }

        /// <summary>For each link, how many members go each way in the swap that is under way.</summary>
        [Id(1)]
        public required int[] Swapping { get; init; }
    }
}
