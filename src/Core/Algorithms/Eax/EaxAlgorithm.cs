using OptCluster.Algorithms.Configuration;
using OptCluster.Input;
using OptCluster.Model;
using OptCluster.Operators.Migration;
using OptCluster.Search;

namespace OptCluster.Algorithms.Eax;

/// <summary>
/// Edge assembly crossover for tours, on islands that restart by themselves. A small budget gets one small population,
/// with few children for each pair of parents.
/// </summary>
internal sealed class EaxAlgorithm(EaxBlueprint island, int islands) : Algorithm
{
    public static AlgorithmEntry Entry { get; } =
        new("eax", "edge assembly crossover for TSPLIB tours", ProblemTraits.Tour | ProblemTraits.OneObjective, Configure);

    public override int Width => islands * island.Population;

    public override Coordination Coordinate(AlgorithmContext context) => new ChampionBroadcast(island, islands);

    private static EaxAlgorithm Configure(AlgorithmRequest request)
    {
        var options = request.Options;
        var nodes = request.Problem.Space.Dimensions;

        // A run takes about nodes × population × children / 10 evaluations, so the population and the children both
        // grow with the square root of the budget.
        var scale = request.ReadHorizon() is { } horizon ? Math.Sqrt((double)horizon / nodes) : double.PositiveInfinity;
        var islands = request.ReadIslands(scale < 10 ? 1 : 2);
        var population = request.ReadPopulation((int)Math.Clamp(5 * scale, 4, 30), 2, islands);
        var children = options.Integer("children", (int)Math.Clamp(1.5 * scale, 4, 20), 1, 10_000);
        var capacity = IslandCapacity.For(request.Problem, islands);
        var defaultMaxPopulation = Math.Max(population, (int)Math.Min(300, capacity));
        var maxPopulation = options.Integer("maxPopulation", defaultMaxPopulation, population, Limits.Population);
        request.CheckSize("maxPopulation", maxPopulation, islands);
        var patience = options.Integer("patience", 30, 1, int.MaxValue);
        return new EaxAlgorithm(new EaxBlueprint(population, maxPopulation, children, patience), islands);
    }
}
