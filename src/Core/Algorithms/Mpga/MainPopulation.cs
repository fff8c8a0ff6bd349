using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Algorithms.Mpga;

[GenerateSerializer, Immutable, Alias("mpga.main.blueprint")]
internal sealed record MainPopulationBlueprint(int Capacity, BreedingRates Rates) : IslandBlueprint
{
    public override string Kind => "mpga main";

    public override Island Build(AlgorithmContext context) => new MainPopulation(this, context);
}

/// <summary>
/// Refines the subpopulations' results: each generation it breeds the pool together with its own earlier best member.
/// The paper's last step brings a subpopulation's best member here if it is better. That step needs no message of its
/// own, since the pool holds each subpopulation's best.
/// </summary>
internal sealed class MainPopulation(MainPopulationBlueprint settings, AlgorithmContext context) : Island
{
    private readonly MpgaState state = context.State(() => new MpgaState { Members = context.Problem.NewPopulation(0) });
    private readonly Breeder breeder = new(settings.Rates, settings.Capacity, context);

    public override Population Members => state.Members;

    public override ValueTask Populate(IEvaluator evaluator) => ValueTask.CompletedTask;

    public override void Adopt(Population newcomers)
    {
        if (Members.Count > 0)
        {
            Members.Set(0, Members, Members.Best());
            Members.Resize(1);
        }

        for (var newcomer = 0; newcomer < newcomers.Count; newcomer++)
        {
            Members.Add(newcomers, newcomer);
        }
    }

    public override ValueTask Step(IEvaluator evaluator) => breeder.Breed(Members, evaluator);
}
