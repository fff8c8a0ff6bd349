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
/// A run starts with a size that suits its allowance, between <see cref="LeastFirst"/> and <see cref="Largest"/>, and ends with <see cref="Smallest"/>.
/// </summary>
[GenerateSerializer, Immutable, Alias("lshade.blueprint")]
internal sealed record LshadeBlueprint(Adaptation Adaptation, Pace FirstRound, int Smallest, int LeastFirst, int Largest) : IslandBlueprint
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

    /// <summary>Sizes that follow the allowance, up to what the problem can use and memory can hold.</summary>
    public static LshadeBlueprint For(Problem problem, Adaptation adaptation, Pace firstRound, int smallest, int islands)
    {
        var largest = (int)Math.Min(Math.Clamp(30L * problem.Space.Dimensions, 60, 1_000), IslandCapacity.ToGrow(problem, islands));
        return new LshadeBlueprint(adaptation, firstRound, smallest, smallest, Math.Max(smallest, largest));
    }

    /// <summary>The square root divides a growing allowance evenly between more members and more generations.</summary>
    public int SizeFor(long evaluations) =>
        (int)Math.Clamp((Adaptation == Adaptation.History ? 0.4 : 0.9) * Math.Sqrt(Math.Max(0, evaluations)), LeastFirst, Largest);

    public override Island Build(AlgorithmContext context) => new LshadeIsland(this, context);
}

internal static class LshadeAlgorithm
{
    public static AlgorithmEntry Entry { get; } =
        new("lshade", "adaptive differential evolution with a shrinking population", ProblemTraits.Numbers | ProblemTraits.OneObjective, Configure);

    private static IndependentIslands Configure(AlgorithmRequest request)
    {
        var (options, dimensions) = (request.Options, request.Problem.Space.Dimensions);
        var islands = request.ReadIslands(1);
        var evaluations = request.ReadHorizon();
        var horizon = new Horizon(evaluations, request.Stop.Generations, evaluations ?? (islands * Horizon.Guess(request.Stop, dimensions)));
        var round = horizon.RoundFrom(0, 0, horizon.FirstRound);
        var share = round with { Evaluations = round.Evaluations / islands };
        var island = LshadeBlueprint.For(request.Problem, options.Keyword("adaptation", Adaptation.History), share, LshadeBlueprint.LeastPopulation, islands);
        var population = request.ReadPopulation(island.SizeFor(share.Evaluations), LshadeBlueprint.LeastPopulation, islands);
        island = options.Find("population") is null ? island : island with { LeastFirst = population, Largest = population };
        var smallest = options.Integer("finalPopulation", LshadeBlueprint.LeastPopulation, LshadeBlueprint.LeastPopulation, population);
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
