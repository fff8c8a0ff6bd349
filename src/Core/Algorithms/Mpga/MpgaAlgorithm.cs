using OptCluster.Algorithms.Configuration;
using OptCluster.Input;
using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Algorithms.Mpga;

/// <summary>
/// The diversity-driven real-coded GA (Liu, Li and Sun, 2008): subpopulations that pool their best in a main population.
/// </summary>
internal sealed class MpgaAlgorithm(MpgaSettings settings) : Algorithm
{
    public static AlgorithmEntry Entry { get; } = new(
        "mpga",
        "diversity-driven multi-population genetic algorithm",
        ProblemTraits.Numbers | ProblemTraits.OneObjective,
        Configure);

    public override int Width => settings.CostOfGeneration;

    public override Coordination Coordinate(AlgorithmContext context) => new MpgaCoordination(settings, context);

    private static MpgaAlgorithm Configure(AlgorithmRequest request)
    {
        var options = request.Options;
        var islands = options.Integer("islands", 4, 2, Limits.Islands);
        var population = request.ReadPopulation(50, 3, islands);

        // Resizing can give one subpopulation nearly all the members, so each keeps room for them all.
        request.CheckSize("population", (long)population * (islands - 1), islands);
        var settings = new MpgaSettings
        {
            Subpopulations = islands - 1,
            Population = population,
            LeastPopulation = options.Integer("leastPopulation", Math.Max(2, population / 5), 2, population),
            PooledShare = options.Number("pool", 1.0 / 3, 0.01, 0.9),
            Renews = options.Flag("renewal", true),
            Threshold = options.Number("threshold", 0.065, 0, 1),
            RenewedShare = options.Number("renewalShare", 0.9, 0, 1),
            Interval = options.Integer("interval", 10, 1, int.MaxValue),
            MigratingShare = options.Number("rate", 0.2, 0, 0.9),
            Weights = options.Numbers("weights", [0.5, 0.3, 0.2], 0, 1),
            Rates = new BreedingRates(options.Number("crossover", 1, 0, 1), options.Number("mutation", 0.01, 0, 1)),
            MainRates = new BreedingRates(
                options.Number("mainCrossover", 0.7, 0, 1),
                options.Number("mainMutation", 0.0005, 0, 1)),
        };

        // Min skips nulls, and gives null if the job has neither limit.
        long?[] limits = [request.Stop.Generations, request.ReadHorizon() / settings.CostOfGeneration];
        return new MpgaAlgorithm(settings with { LastGeneration = limits.Min() });
    }
}

internal sealed record MpgaSettings
{
    public required int Subpopulations { get; init; }

    /// <summary>A subpopulation's size at the start, and the mean size ever after.</summary>
    public required int Population { get; init; }

    public required int LeastPopulation { get; init; }

    /// <summary>The share of a subpopulation that goes to the pool, and the share that draws from the pool replace.</summary>
    public required double PooledShare { get; init; }

    public required bool Renews { get; init; }

    /// <summary>The diversity below which a subpopulation is renewed, in the first generation.</summary>
    public required double Threshold { get; init; }

    /// <summary>The share renewed when there is no diversity at all.</summary>
    public required double RenewedShare { get; init; }

    /// <summary>The generations from one migration and resizing to the next.</summary>
    public required int Interval { get; init; }

    public required double MigratingShare { get; init; }

    /// <summary>How a subpopulation's best, its mean and the change of its mean count toward its size.</summary>
    public required double[] Weights { get; init; }

    public required BreedingRates Rates { get; init; }

    public required BreedingRates MainRates { get; init; }

    /// <summary>The paper's T_max, where the job has a limit that gives one.</summary>
    public long? LastGeneration { get; init; }

    public int CostOfGeneration => (int)(Subpopulations * Population * (1 + PooledShare));
}
