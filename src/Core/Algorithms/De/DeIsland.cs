using System.Runtime.CompilerServices;
using OptCluster.Operators;
using OptCluster.Operators.Migration;
using OptCluster.Problems;
using OptCluster.Search;

namespace OptCluster.Algorithms.De;

/// <summary>A null <see cref="Scale"/> (F) or <see cref="Crossover"/> (CR) adapts by itself.</summary>
[GenerateSerializer, Immutable, Alias("de.blueprint")]
internal sealed record DeBlueprint(int Population, double? Scale, double? Crossover, EmigrantRule Emigrants) : IslandBlueprint
{
    public override string Kind => "de";

    public override Island Build(AlgorithmContext context) => new DeIsland(this, context);
}

/// <summary>jDE (Brest et al., 2006): each member carries its own F and CR, which are now and then redrawn and survive with their trial.</summary>
internal sealed class DeIsland(DeBlueprint settings, AlgorithmContext context) : Island
{
    private const double RedrawChance = 0.1;

    private readonly State state = context.State(() => new State
    {
        Members = context.Problem.NewPopulation(settings.Population),
        Scales = [.. Enumerable.Repeat(0.5, settings.Population)],
        Crossovers = [.. Enumerable.Repeat(0.9, settings.Population)],
    });

    private readonly Harbour harbour = new(settings.Emigrants, context);
    private readonly DifferentialTrial differential = new(context.Problem.Space, context.Random);
    private readonly Population trials = context.Problem.NewPopulation(settings.Population);
    private readonly (double Scale, double Crossover)[] trialRates = new (double, double)[settings.Population];

    public override Population Members => state.Members;

    public override ValueTask Populate(IEvaluator evaluator) => Members.Scatter(context, evaluator);

    public override ValueTask Receive(Order order, IEvaluator evaluator)
    {
        harbour.Arrive(Members, order.Immigrants);
        return ValueTask.CompletedTask;
    }

    public override async ValueTask Step(IEvaluator evaluator)
    {
        BuildTrials();
        await evaluator.Evaluate(trials);
        KeepTrialsThatAreNoWorse();
    }

    public override Dispatch Send(Order order) => new(harbour.Depart(Members, order.Emigrants));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BuildTrials()
    {
        var random = context.Random;
        for (var i = 0; i < trials.Count; i++)
        {
            var scale = settings.Scale ?? (random.Chance(RedrawChance) ? random.NextDouble(0.1, 1) : state.Scales[i]);
            var crossover = settings.Crossover ?? (random.Chance(RedrawChance) ? random.NextDouble() : state.Crossovers[i]);
            trialRates[i] = (scale, crossover);
            differential.Build(state.Members, i, scale, crossover, trials.GenesOf(i));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepTrialsThatAreNoWorse()
    {
        var members = state.Members;
        for (var i = 0; i < trials.Count; i++)
        {
            if (!members.FitnessOf(i).Beats(trials.FitnessOf(i)))
            {
                members.Set(i, trials, i);
                (state.Scales[i], state.Crossovers[i]) = trialRates[i];
            }
        }
    }

    [GenerateSerializer, Alias("de.island")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public required Population Members { get; init; }

        [Id(1)]
        public required double[] Scales { get; init; }

        [Id(2)]
        public required double[] Crossovers { get; init; }
    }
}
