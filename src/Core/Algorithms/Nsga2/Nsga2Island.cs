using OptCluster.Model;
using OptCluster.Operators;
using OptCluster.Search;

namespace OptCluster.Algorithms.Nsga2;

[GenerateSerializer, Immutable, Alias("nsga2.blueprint")]
internal sealed record Nsga2Blueprint(
    int Population,
    Selection Selection,
    Variation Variation,
    double Crossover,
    double CrossoverIndex,
    double Mutation,
    double MutationIndex) : IslandBlueprint
{
    public override string Kind => "nsga2";

    public override Island Build(AlgorithmContext context) => new Nsga2Island(this, context);
}

/// <summary>
/// Parents and as many children compete for the next generation. The members are kept in order of merit, best first.
/// </summary>
internal sealed class Nsga2Island(Nsga2Blueprint settings, AlgorithmContext context) : Island
{
    private readonly State state = context.State(() => new State
    {
        Members = context.Problem.NewPopulation(settings.Population),
    });

    private readonly Breeder breeder = new(settings, context);
    private readonly Survival survival =
        new(settings.Selection, context.Problem.Objectives.Length, 2 * settings.Population, context.Random);

    private readonly Population children = context.Problem.NewPopulation(settings.Population);
    private readonly Population rivals = context.Problem.NewPopulation(2 * settings.Population);

    public override Population Members => state.Members;

    public override async ValueTask Populate(IEvaluator evaluator)
    {
        await Members.Scatter(context, evaluator);

        // With no newcomers every member survives, so this only sorts them by merit.
        Compete(context.Problem.NewPopulation(0));
    }

    public override void Adopt(Population newcomers) => Compete(newcomers);

    public override async ValueTask Step(IEvaluator evaluator)
    {
        breeder.Breed(Members, children);
        await evaluator.Evaluate(children);
        var survivors = Compete(children);
        breeder.Learn(rivals, survivors);
    }

    /// <summary>
    /// Keeps the best of the members and the newcomers. Returns the survivors' indices in <see cref="rivals"/>, which
    /// then holds the former members followed by the newcomers.
    /// </summary>
    private ReadOnlySpan<int> Compete(Population newcomers)
    {
        rivals.Resize(newcomers.Count + Members.Count);
        for (var member = 0; member < Members.Count; member++)
        {
            rivals.Set(member, Members, member);
        }

        for (var newcomer = 0; newcomer < newcomers.Count; newcomer++)
        {
            rivals.Set(Members.Count + newcomer, newcomers, newcomer);
        }

        var survivors = survival.Select(rivals, Members.Count);
        for (var member = 0; member < survivors.Length; member++)
        {
            Members.Set(member, rivals, survivors[member]);
        }

        return survivors;
    }

    [GenerateSerializer, Alias("nsga2.island")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public required Population Members { get; init; }
    }
}
