using OptCluster.Algorithms.Configuration;
using OptCluster.Model;
using OptCluster.Operators.Restarts;
using OptCluster.Search;

namespace OptCluster.Algorithms.Lshade;

/// <summary>What F and CR learn from.</summary>
internal enum Adaptation
{
    History = 0,
    SuccessRate = 1,
}

/// <summary>
/// A run starts with a population that suits its evaluations, between <see cref="LeastFirst"/> and <see cref="Largest"/>, and
/// shrinks it to <see cref="Smallest"/>.
/// </summary>
[GenerateSerializer, Immutable, Alias("lshade.blueprint")]
internal sealed record LshadeBlueprint(
    Adaptation Adaptation,
    Pace FirstRound,
    int Smallest,
    int LeastFirst,
    int Largest) : IslandBlueprint
{
    public const int LeastPopulation = 4;

    [Id(0)]
    public int Memory { get; init; } = 6;

    [Id(1)]
    public double Elite { get; init; } = 0.11;

    [Id(2)]
    public double Archive { get; init; } = 2;

    [Id(3)]
    public double Repair { get; init; } = 0.01;

    public override string Kind => Adaptation == Adaptation.History ? "lshade" : "lsrtde";

    /// <summary>A blueprint whose population may be as large as the problem can use and memory can hold.</summary>
    public static LshadeBlueprint For(Problem problem, Adaptation adaptation, Pace firstRound, int smallest, int islands)
    {
        var largestUseful = Math.Clamp(30L * problem.Space.Dimensions, 60, 1_000);
        var largest = (int)Math.Min(largestUseful, IslandCapacity.ToGrow(problem, islands));
        return new LshadeBlueprint(adaptation, firstRound, smallest, smallest, Math.Max(smallest, largest));
    }

    /// <summary>
    /// The first population of a run. The square root divides extra evaluations evenly between more members and more generations.
    /// </summary>
    public int SizeFor(long evaluations)
    {
        var factor = Adaptation == Adaptation.History ? 0.4 : 0.9;
        return (int)Math.Clamp(factor * Math.Sqrt(Math.Max(0, evaluations)), LeastFirst, Largest);
    }

    public override Island Build(AlgorithmContext context) => new LshadeIsland(this, context);
}

internal static class LshadeAlgorithm
{
    public static AlgorithmEntry Entry { get; } = new(
        "lshade",
        "adaptive differential evolution with a shrinking population",
        ProblemTraits.Numbers | ProblemTraits.OneObjective,
        Configure);

    private static IndependentIslands Configure(AlgorithmRequest request)
    {
        var options = request.Options;
        var islands = request.ReadIslands(1);
        var evaluations = request.ReadHorizon();
        var firstRound = evaluations ?? (islands * Horizon.Guess(request.Stop, request.Problem.Space.Dimensions));
        var horizon = new Horizon(evaluations, request.Stop.Generations, firstRound);
        var round = horizon.RoundFrom(0, 0, horizon.FirstRound);
        var share = round with { Evaluations = round.Evaluations / islands };

        const int least = LshadeBlueprint.LeastPopulation;
        var adaptation = options.Keyword("adaptation", Adaptation.History);
        var island = LshadeBlueprint.For(request.Problem, adaptation, share, least, islands);
        var population = request.ReadPopulation(island.SizeFor(share.Evaluations), least, islands);
        if (options.Find("population") is not null)
        {
            island = island with { LeastFirst = population, Largest = population };
        }

        var smallest = options.Integer("finalPopulation", least, least, population);
        island = island with
        {
            Smallest = smallest,
            LeastFirst = Math.Max(smallest, island.LeastFirst),
            Memory = options.Integer("memory", island.Memory, 1, 1_000),
            Elite = options.Number("elite", island.Elite, 0, 1),
            Archive = options.Number("archive", island.Archive, 0, 4),
            Repair = options.Number("repair", island.Repair, 0, 1),
        };
        return new IndependentIslands(island, islands, population, horizon);
    }
}
