using System.Numerics;
using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators;
using OptCluster.Search;

namespace OptCluster.Algorithms.Mpga;

/// <summary>
/// Pools the subpopulations' best members every generation. At each interval it also passes migrants round a ring, and
/// resizes the subpopulations.
/// </summary>
internal sealed class MpgaCoordination(MpgaSettings settings, AlgorithmContext context) : Coordination
{
    // The first value of the paper's T_max, for a job with no limit that gives one.
    private const long FirstOpenHorizon = 100;

    // Turns a subpopulation's performance into a whole-number weight, so that members are apportioned exactly.
    private const double WeightScale = 1e9;

    private readonly State state = context.State(() => new State { Means = new double[settings.Subpopulations] });

    private int Main => settings.Subpopulations;

    public override void Plan(EpochPlan plan)
    {
        if (plan.IsFirst)
        {
            AddIslands(plan);
            return;
        }

        SubpopulationReport[] reports = [.. plan.Reports.Select(report => report.Payload).OfType<SubpopulationReport>()];
        var pool = Pool(reports);
        var generation = plan.Generations + 1;
        var migrates = generation % settings.Interval == 0;
        var sizes = migrates ? ApportionSizes(reports) : [.. reports.Select(report => (long)report.Fitnesses.Length)];
        for (var i = 0; i < reports.Length; i++)
        {
            var previous = reports[(i + reports.Length - 1) % reports.Length];
            plan.Send(new Order(i, 1, sizes[i])
            {
                Immigrants = migrates && reports.Length > 1 ? previous.Best(settings.MigratingShare) : null,
                Payload = new SubpopulationInput(pool, Threshold(generation), (int)sizes[i]),
            });
        }

        plan.Send(new Order(Main, 1, pool.Count) { Immigrants = pool });
    }

    /// <summary>The last generation of a job that has no limit. It doubles whenever the run reaches it.</summary>
    private static long OpenHorizon(long generation) =>
        FirstOpenHorizon * (long)BitOperations.RoundUpToPowerOf2((ulong)((generation / FirstOpenHorizon) + 1));

    private void AddIslands(EpochPlan plan)
    {
        var total = settings.Subpopulations * settings.Population;
        var blueprint = new SubpopulationBlueprint(
            Size: settings.Population,
            Capacity: total,
            settings.Rates,
            settings.PooledShare,
            ReportedShare: Math.Max(settings.PooledShare, settings.MigratingShare),
            settings.RenewedShare);
        for (var i = 0; i < settings.Subpopulations; i++)
        {
            plan.Send(new Order(plan.AddIsland(blueprint), 0, settings.Population));
        }

        plan.AddIsland(new MainPopulationBlueprint(total + 1, settings.MainRates));
    }

    private Population Pool(SubpopulationReport[] reports)
    {
        var pool = context.Problem.NewPopulation(0);
        foreach (var report in reports)
        {
            for (var rank = 0; rank < report.CountOf(settings.PooledShare); rank++)
            {
                pool.Add(report.Leaders, rank);
            }
        }

        return pool;
    }

    /// <summary>The paper's φ, which falls to a third of its first value by the last generation.</summary>
    private double Threshold(long generation)
    {
        if (!settings.Renews)
        {
            return 0;
        }

        var last = settings.LastGeneration ?? OpenHorizon(generation);
        var progress = Math.Min(1, (double)generation / Math.Max(1, last));
        return settings.Threshold * (1 - (progress / 1.5));
    }

    /// <summary>
    /// Each subpopulation gets the least size. The other members are shared out by performance, which is measured
    /// against the best member of all subpopulations.
    /// </summary>
    private long[] ApportionSizes(SubpopulationReport[] reports)
    {
        var everyone = reports.SelectMany(report => report.Fitnesses);
        var feasible = everyone.Where(fitness => fitness.IsFeasible);
        var worstFeasible = feasible.Select(fitness => fitness.Objective).DefaultIfEmpty().Max();
        var bestCost = Merit.Cost(everyone.Min(), worstFeasible);
        var sizes = new long[reports.Length];
        for (var i = 0; i < sizes.Length; i++)
        {
            var gaps = reports[i].Fitnesses.Select(fitness => Merit.Cost(fitness, worstFeasible) - bestCost);
            var merits = gaps.Select(gap => double.IsFinite(gap) ? 1 / (1 + gap) : 0).ToList();
            var mean = merits.Average();
            var performance = (settings.Weights[0] * merits.Max())
                + (settings.Weights[1] * mean)
                + (settings.Weights[2] * (mean - state.Means[i]));
            sizes[i] = Math.Max(1, (long)(performance * WeightScale));
            state.Means[i] = mean;
        }

        // The weights are replaced in place by the members that they earn.
        var spareMembers = (long)sizes.Length * (settings.Population - settings.LeastPopulation);
        Apportionment.Split(spareMembers, sizes, sizes);
        return [.. sizes.Select(size => size + settings.LeastPopulation)];
    }

    [GenerateSerializer, Alias("mpga.coordination")]
    internal sealed class State : AlgorithmState
    {
        /// <summary>Each subpopulation's mean merit at the last resizing.</summary>
        [Id(0)]
        public required double[] Means { get; init; }
    }
}
