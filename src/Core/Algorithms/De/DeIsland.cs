using OptCluster.Model;
using OptCluster.Operators;
using OptCluster.Operators.Migration;
using OptCluster.Search;

namespace OptCluster.Algorithms.De;

/// <summary>A null <see cref="Scale"/> (F) or <see cref="Crossover"/> (CR) adapts by itself.</summary>
[GenerateSerializer, Immutable, Alias("de.blueprint")]
internal sealed record DeBlueprint(int Population, double? Scale, double? Crossover, EmigrantRule Emigrants) : IslandBlueprint
{
    public override string Kind => "de";

    public override Island Build(AlgorithmContext context) => new DeIsland(this, context);
}

/// <summary>DE/rand/1/bin, a whole generation at a time. A trial replaces its parent unless it is worse.</summary>
internal sealed class DeIsland(DeBlueprint settings, AlgorithmContext context) : Island
{
    private readonly State state = context.State(() => new State
    {
        Members = context.Problem.NewPopulation(settings.Population),
        Rates = TrialRates.Initial(settings.Population),
    });

    private readonly MigrantExchange migrants = new(settings.Emigrants, context);
    private readonly DifferentialTrial differential = new(context.Problem.Space, context.Random);
    private readonly Population trials = context.Problem.NewPopulation(settings.Population);
    private readonly TrialRates rates = new(settings, context.Random);
    private readonly int[] winners = new int[settings.Population];

    public override Population Members => state.Members;

    public override ValueTask Populate(IEvaluator evaluator)
    {
        context.FreshStarts.Begin();
        return Members.Scatter(context, evaluator);
    }

    public override ValueTask Receive(Order order, IEvaluator evaluator)
    {
        // During a delay the emigrants' places have gained better members, so delayed immigrants replace the worst instead.
        if (order.Delay > 0)
        {
            return base.Receive(order, evaluator);
        }

        migrants.PlaceImmigrants(Members, order.Immigrants);
        return ValueTask.CompletedTask;
    }

    public override async ValueTask Step(IEvaluator evaluator)
    {
        if (settings.Crossover == 0)
        {
            differential.BuildAllByOneGene(state.Members, rates.Draw(state.Rates), trials);
        }
        else
        {
            differential.BuildAll(state.Members, rates.Draw(state.Rates), trials);
        }

        await evaluator.Evaluate(trials);
        var replaced = state.Members.TakeNoWorse(trials, winners);
        rates.PassOn(replaced, state.Rates);
    }

    public override IslandOutput Send(Order order) => new(migrants.PickEmigrants(Members, order.Emigrants));

    [GenerateSerializer, Alias("de.island")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public required Population Members { get; init; }

        /// <summary>Each member's F and then its CR.</summary>
        [Id(1)]
        public required double[] Rates { get; init; }
    }
}
