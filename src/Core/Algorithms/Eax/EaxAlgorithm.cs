using OptCluster.Algorithms.Configuration;
using OptCluster.Input;
using OptCluster.Model;
using OptCluster.Operators.Migration;
using OptCluster.Search;

namespace OptCluster.Algorithms.Eax;

/// <summary>Edge assembly crossover for tours, on islands that restart by themselves. A small budget gets one small population with small broods.</summary>
internal sealed class EaxAlgorithm(EaxBlueprint island, int islands) : Algorithm
{
    public static AlgorithmEntry Entry { get; } =
        new("eax", "edge assembly crossover for TSPLIB tours", ProblemTraits.Tour | ProblemTraits.OneObjective, Configure);

    public override int Width => islands * island.Population;

    public override Coordination Coordinate(AlgorithmContext context) => new ChampionBroadcast(island, islands);

    private static EaxAlgorithm Configure(AlgorithmRequest request)
    {
        var (options, nodes) = (request.Options, request.Problem.Space.Dimensions);

        // A run takes about a tenth of an evaluation a node for each member and child, so both grow with the root of the budget.
        var scale = request.ReadHorizon() is { } horizon ? Math.Sqrt((double)horizon / nodes) : double.PositiveInfinity;
        var islands = request.ReadIslands(scale < 10 ? 1 : 2);
        var population = request.ReadPopulation((int)Math.Clamp(5 * scale, 4, 30), 2, islands);
        var children = options.Integer("children", (int)Math.Clamp(1.5 * scale, 4, 20), 1, 10_000);
        var room = IslandCapacity.For(request.Problem, islands);
        var most = options.Integer("maxPopulation", Math.Max(population, (int)Math.Min(300, room)), population, Limits.Population);
        request.CheckSize("maxPopulation", most, islands);
        var island = new EaxBlueprint(population, most, children, options.Integer("patience", 30, 1, int.MaxValue));
        return new EaxAlgorithm(island, islands);
    }
}
