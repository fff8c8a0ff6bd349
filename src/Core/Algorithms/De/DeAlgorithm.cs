using OptCluster.Algorithms.Configuration;
using OptCluster.Model;
using OptCluster.Operators;
using OptCluster.Operators.Migration;
using OptCluster.Search;

namespace OptCluster.Algorithms.De;

/// <summary>Island differential evolution: islands with the same settings swap a few members at regular intervals.</summary>
internal sealed class DeAlgorithm(DeBlueprint island, MigrationMatrix matrix, ExchangeTimes times) : Algorithm, IMigratesByMatrix
{
    public static AlgorithmEntry Entry { get; } = new(
        "de",
        "island differential evolution with self-adapting rates",
        ProblemTraits.Numbers | ProblemTraits.OneObjective,
        Configure);

    public override int Width => matrix.Islands * island.Population;

    public MigrationMatrix Migration => matrix;

    public override Coordination Coordinate(AlgorithmContext context) => new DeCoordination(island, matrix, times, context);

    private static DeAlgorithm Configure(AlgorithmRequest request)
    {
        var options = request.Options;
        var islands = request.ReadIslands(MigrationMatrix.RowsGiven(options) ?? 4);
        var island = new DeBlueprint(
            request.ReadPopulation(50, DifferentialTrial.LeastPopulation, islands),
            options.OptionalNumber("f", 0, 2),
            options.OptionalNumber("cr", 0, 1),
            options.Keyword("emigrants", EmigrantRule.Roulette));
        var matrix = MigrationMatrix.Read(options, islands, defaultRate: 0.02);
        return new DeAlgorithm(island, matrix, ExchangeTimes.Read(options, request.Problem));
    }
}
