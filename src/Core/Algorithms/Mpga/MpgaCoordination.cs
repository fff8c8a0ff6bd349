using System.Numerics;
using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators;
using OptCluster.Search;

namespace OptCluster.Algorithms.Mpga;

/// <summary>Pools the subpopulations' best every generation; at each interval it also passes migrants round a ring and deals the sizes anew.</summary>
internal sealed class MpgaCoordination(MpgaSettings settings, AlgorithmContext context) : Coordination
{
    private const long FirstOpenHorizon = 100;

    private readonly State state = context.State(() => new State { Means = new double[settings.Subpopulations] });

    private int Main => settings.Subpopulations;

    public override void Plan(EpochPlan plan)
    {
        if (plan.IsFirst)
        {
            Found(plan);
            return;
        }

        SubpopulationReport[] censuses = [.. plan.Reports.Select(report => report.Payload).OfType<SubpopulationReport>()];
        var pool = Pool(censuses);
        var generation = plan.Generations + 1;
        var migrates = generation % settings.Interval == 0;
        var sizes = migrates ? DealSizes(censuses) : [.. censuses.Select(census => (long)census.Fitnesses.Length)];
        for (var i = 0; i < censuses.Length; i++)
        {
            var migrants = migrates && censuses.Length > 1 ? censuses[(i + censuses.Length - 1) % censuses.Length].Best(settings.MigratingShare) : null;
            plan.Send(new Order(i, 1, sizes[i]) { Immigrants = migrants, Payload = new SubpopulationInput(pool, Threshold(generation), (int)sizes[i]) });
        }

        plan.Send(new Order(Main, 1, pool.Count) { Immigrants = pool });
    }

    private void Found(EpochPlan plan)
    {
        var reported = Math.Max(settings.PooledShare, settings.MigratingShare);
        var total = settings.Subpopulations * settings.Population;
        var blueprint = new SubpopulationBlueprint(settings.Population, total, settings.Rates, settings.PooledShare, reported, settings.RenewedShare);
        for (var i = 0; i < settings.Subpopulations; i++)
        {
            plan.Send(new Order(plan.AddIsland(blueprint), 0, settings.Population));
        }

        plan.AddIsland(new MainPopulationBlueprint(total + 1, settings.MainRates));
    }

    private Population Pool(SubpopulationReport[] censuses)
    {
        var pool = context.Problem.NewPopulation(0);
        foreach (var census in censuses)
        {
            for (var rank = 0; rank < census.CountOf(settings.PooledShare); rank++)
            {
                pool.Add(census.Leaders, rank);
            }
        }

        return pool;
    }

    /// <summary>The paper's φ, which falls to a third of its first value by the last generation. With no last generation, that doubles.</summary>
    private double Threshold(long generation)
    {
        var last = settings.LastGeneration ?? FirstOpenHorizon * (long)BitOperations.RoundUpToPowerOf2((ulong)((generation / FirstOpenHorizon) + 1));
        return settings.Renews ? settings.Threshold * (1 - (Math.Min(1, (double)generation / Math.Max(1, last)) / 1.5)) : 0;
    }

    /// <summary>Each gets the least size, and the rest goes in proportion to how well it does against the best of them all.</summary>
    private long[] DealSizes(SubpopulationReport[] censuses)
    {
        var everyone = censuses.SelectMany(census => census.Fitnesses);
        var worstFeasible = everyone.Where(fitness => fitness.IsFeasible).Select(fitness => fitness.Objective).DefaultIfEmpty().Max();
        var bestCost = Merit.Cost(everyone.Min(), worstFeasible);
        var sizes = new long[censuses.Length];
        for (var i = 0; i < sizes.Length; i++)
        {
            var gaps = censuses[i].Fitnesses.Select(fitness => Merit.Cost(fitness, worstFeasible) - bestCost);
            var merits = gaps.Select(gap => double.IsFinite(gap) ? 1 / (1 + gap) : 0).ToList();
            var mean = merits.Average();
            var promise = (settings.Weights[0] * merits.Max()) + (settings.Weights[1] * mean) + (settings.Weights[2] * (mean - state.Means[i]));
            sizes[i] = Math.Max(1, (long)(promise * 1e9));
            state.Means[i] = mean;
        }

        Apportionment.Split((long)sizes.Length * (settings.Population - settings.LeastPopulation), sizes, sizes);
        return [.. sizes.Select(size => size + settings.LeastPopulation)];
    }

    [GenerateSerializer, Alias("mpga.coordination")]
    internal sealed class State : AlgorithmState
    {
        /// <summary>Each subpopulation's mean merit at the last dealing.</summary>
        [Id(0)]
        public required double[] Means { get; init; }
    }
}
