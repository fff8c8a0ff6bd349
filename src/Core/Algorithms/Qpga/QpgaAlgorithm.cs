using OptCluster.Algorithms.Configuration;
using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Model;
using OptCluster.Operators.Migration;
using OptCluster.Search;

namespace OptCluster.Algorithms.Qpga;

/// <summary>
/// The quasi-parallel genetic algorithm (Jiang, Luo, Hu and Szeto, 2002): identical islands share one budget of generations.
/// </summary>
internal sealed class QpgaAlgorithm(QpgaBlueprint island, MigrationMatrix matrix, Timetable timetable)
    : Algorithm, IMigratesByMatrix
{
    // Wide enough for thirds written to three digits.
    private const double SumTolerance = 0.0011;

    public static AlgorithmEntry Entry { get; } = new(
        "qpga",
        "quasi-parallel genetic algorithm, with a resource vector and a migration matrix",
        ProblemTraits.Numbers | ProblemTraits.Permutations | ProblemTraits.Tour | ProblemTraits.OneObjective,
        Configure);

    public override int Width => island.Population * IslandsAtOnce;

    public override bool AddsGenerations => true;

    public MigrationMatrix Migration => matrix;

    private int IslandsAtOnce => timetable.Schedule == Schedule.Lottery ? 1 : timetable.Resources.Count(share => share > 0);

    public override Coordination Coordinate(AlgorithmContext context) =>
        new QpgaCoordination(island, matrix, timetable, context);

    private static QpgaAlgorithm Configure(AlgorithmRequest request)
    {
        var options = request.Options;
        var sharesGiven = options.Find("resources") is ListNode { Items.Count: > 0 } shares ? shares.Items.Count : (int?)null;
        var islands = request.ReadIslands(MigrationMatrix.RowsGiven(options) ?? sharesGiven ?? 4);
        if (islands > Limits.Islands)
        {
            throw options.Refuse(
                "islands",
                FormattableString.Invariant($"may be at most {Limits.Islands:N0}, but the settings are for {islands:N0}."));
        }

        var island = new QpgaBlueprint(
            request.ReadPopulation(100, 2, islands),
            options.Number("crossover", 0.8, 0, 1),
            options.Number("mutation", 0.1, 0, 1),
            options.Number("inversion", 0.05, 0, 1),
            options.Integer("restart", 20, 1, int.MaxValue),
            options.Keyword("emigrants", EmigrantRule.Roulette));
        var timetable = new Timetable(
            options.Keyword("schedule", Schedule.Parallel),
            ReadResources(options, islands),
            options.Integer("interval", request.Problem.IsExpensive ? 1 : 10, 1, int.MaxValue / islands));
        return new QpgaAlgorithm(island, MigrationMatrix.Read(options, islands, defaultRate: 0.01), timetable);
    }

    private static double[] ReadResources(Section options, int islands)
    {
        var shares = options.Numbers("resources", [.. Enumerable.Repeat(1.0 / islands, islands)], 0, 1);
        var sum = shares.Sum();
        if (Math.Abs(sum - 1) > SumTolerance)
        {
            throw options.Refuse(
                "resources",
                FormattableString.Invariant($"must sum to 1, but sums to {sum:G10}. Give each island its share."));
        }

        return [.. shares.Select(share => share / sum)];
    }
}
