using OptCluster.Algorithms.Configuration;
using OptCluster.Input;
using OptCluster.Model;
using OptCluster.Operators.Restarts;
using OptCluster.Search;

namespace OptCluster.Algorithms.Cmaes;

/// <summary>Each restart multiplies <see cref="Population"/> by <see cref="Growth"/>, up to <see cref="Largest"/>.</summary>
[GenerateSerializer, Immutable, Alias("cmaes.blueprint")]
internal sealed record CmaesBlueprint(int Population, int Largest, bool IsDiagonal) : IslandBlueprint
{
    public const int LeastPopulation = 4;

    /// <summary>Beyond this, a full matrix takes more evaluations to learn than most jobs have.</summary>
    public const int MostCorrelatedGenes = 100;

    /// <summary>The first standard deviation, as a share of each range.</summary>
    [Id(0)]
    public double Sigma { get; init; } = 0.25;

    [Id(1)]
    public double Growth { get; init; } = 2;

    /// <summary>The chance that an infeasible sample is repaired.</summary>
    [Id(2)]
    public double Repair { get; init; } = 0.02;

    public override string Kind => "cmaes";

    public static CmaesBlueprint For(Problem problem, int population, int islands)
    {
        var dimensions = problem.Space.Dimensions;
        var largestUseful = Math.Min(100L * dimensions, 4_096);
        var largest = (int)Math.Min(largestUseful, IslandCapacity.ToGrow(problem, islands));
        return new CmaesBlueprint(population, Math.Max(population, largest), dimensions > MostCorrelatedGenes);
    }

    public override Island Build(AlgorithmContext context) => new CmaesIsland(this, context);
}

internal static class CmaesAlgorithm
{
    public static AlgorithmEntry Entry { get; } = new(
        "cmaes",
        "an evolution strategy that learns how the variables depend on each other",
        ProblemTraits.Numbers | ProblemTraits.OneObjective,
        Configure);

    private static IndependentIslands Configure(AlgorithmRequest request)
    {
        var options = request.Options;
        var dimensions = request.Problem.Space.Dimensions;
        var islands = request.ReadIslands(1);
        var usualPopulation = LearningRates.UsualPopulation(dimensions);
        var population = request.ReadPopulation(usualPopulation, CmaesBlueprint.LeastPopulation, islands);
        var island = CmaesBlueprint.For(request.Problem, population, islands);
        island = island with
        {
            IsDiagonal = options.Flag("diagonal", island.IsDiagonal),
            Sigma = options.Number("sigma", island.Sigma, 1e-12, 1),
            Growth = options.Number("growth", island.Growth, 1, 16),
            Repair = options.Number("repair", island.Repair, 0, 1),
        };

        // A full covariance needs three matrices: itself, its eigenvectors, and the space to compute them.
        var numbers = island.IsDiagonal ? 0 : 3L * dimensions * dimensions;
        if (numbers > Limits.IslandNumbers || numbers * islands > Limits.JobNumbers)
        {
            throw options.Refuse(
                "diagonal",
                $"must be true for {dimensions} dimensions on {islands} islands, since full matrices would not fit in memory.");
        }

        return new IndependentIslands(island, islands, population, horizon: null);
    }
}
