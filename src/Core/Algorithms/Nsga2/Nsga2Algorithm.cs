using OptCluster.Algorithms.Configuration;
using OptCluster.Model;
using OptCluster.Model.Fronts;
using OptCluster.Operators.Migration;
using OptCluster.Search;

namespace OptCluster.Algorithms.Nsga2;

/// <summary>NSGA-II (Deb, Pratap, Agarwal and Meyarivan, 2002) on one or more islands, which share the job's front.</summary>
internal sealed class Nsga2Algorithm(Nsga2Blueprint island, int islands, int migrants, int archive) : Algorithm
{
    private const int UsualPopulation = 100;
    private const int SmallestAdaptivePopulation = 10;
    private const long EvaluationsPerAdaptiveIsland = 250_000;
    private const int MostAdaptiveIslands = 4;

    public static AlgorithmEntry Entry { get; } = new(
        "nsga2",
        "a genetic algorithm for several objectives",
        ProblemTraits.Numbers | ProblemTraits.Permutations | ProblemTraits.SeveralObjectives,
        ConfigureClassic);

    public override int Width => islands * island.Population;

    /// <summary>
    /// The defaults for a problem of which nothing is known: operators that compete, and a size that suits the budget.
    /// </summary>
    public static Algorithm ConfigureAdaptive(AlgorithmRequest request)
    {
        var budget = request.Stop.Evaluations ?? (request.Problem.IsExpensive ? 2_000 : EvaluationsPerAdaptiveIsland);
        var population = (int)Math.Clamp(Math.Sqrt(budget) / 2, SmallestAdaptivePopulation, UsualPopulation);
        var islands = (int)Math.Clamp(budget / EvaluationsPerAdaptiveIsland, 1, MostAdaptiveIslands);
        return Configure(request, islands, population, Selection.Contribution, Variation.Adaptive);
    }

    public override Coordination Coordinate(AlgorithmContext context) =>
        new BroadcastCoordination(island, islands, migrants, context);

    public override BestKeeper KeepBest(Problem problem, Population best) => new ParetoArchive(best, archive);

    private static Nsga2Algorithm ConfigureClassic(AlgorithmRequest request)
    {
        var selection = request.Problem.Objectives.Length == 2 ? Selection.Crowding : Selection.Contribution;
        return Configure(request, defaultIslands: 1, UsualPopulation, selection, Variation.Sbx);
    }

    private static Nsga2Algorithm Configure(
        AlgorithmRequest request,
        int defaultIslands,
        int defaultPopulation,
        Selection defaultSelection,
        Variation defaultVariation)
    {
        var options = request.Options;
        var islands = request.ReadIslands(defaultIslands);
        var island = new Nsga2Blueprint(
            request.ReadPopulation(defaultPopulation, 4, islands),
            options.Keyword("selection", defaultSelection),
            options.Keyword("variation", defaultVariation),
            options.Number("crossover", 0.9, 0, 1),
            options.Number("crossoverIndex", 15, 0, 1_000),
            options.Number("mutation", Math.Min(0.5, 1.0 / request.Problem.Space.Dimensions), 0, 1),
            options.Number("mutationIndex", 20, 0, 1_000));
        var migrants = options.Integer("migrants", Math.Max(1, island.Population / 20), 0, island.Population);
        return new Nsga2Algorithm(island, islands, migrants, request.ReadArchive(islands));
    }
}
