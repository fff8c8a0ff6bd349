using OptCluster.Algorithms.Configuration;
using OptCluster.Model;
using OptCluster.Operators.Migration;
using OptCluster.Search;

namespace OptCluster.Algorithms.Memetic;

/// <summary>
/// Islands that anneal, and recombine what they find. It is for a user's own problem with permutations, alone or
/// together with numbers.
/// </summary>
internal sealed class MemeticAlgorithm(MemeticBlueprint island, int islands) : Algorithm
{
    // Annealing gains more from one long run than from two short ones, until a run has this many evaluations for each move.
    private const int SweepsPerIsland = 1_000;

    public static AlgorithmEntry Entry { get; } = new(
        "memetic",
        "self-tuning annealing with recombination, for permutations alone or mixed with numbers",
        ProblemTraits.Permutations | ProblemTraits.Numbers | ProblemTraits.OneObjective,
        Configure);

    public override int Width => islands * island.Population;

    public override Coordination Coordinate(AlgorithmContext context) => new ChampionBroadcast(island, islands);

    private static MemeticAlgorithm Configure(AlgorithmRequest request)
    {
        var horizon = request.ReadHorizon();
        var affordableIslands = horizon / (SweepsPerIsland * Annealer.CountMoves(request.Problem.Space));
        var islands = request.ReadIslands(affordableIslands is { } count ? (int)Math.Clamp(count, 1, 4) : 2);

        // A batch makes at most one move, so a small budget needs small batches.
        var width = horizon is { } budget ? (int)Math.Clamp(Math.Sqrt(budget) / 100, 4, 16) : 8;
        var population = request.ReadPopulation(width, 1, islands);
        return new MemeticAlgorithm(new MemeticBlueprint(population, horizon / islands), islands);
    }
}
