using System.Runtime.CompilerServices;
using OptCluster.Numerics;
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
    // Half of a random word decides whether a rate is redrawn, one time in ten, and the other half is its new value.
    private const uint RedrawBelow = uint.MaxValue / 10;
    private const double PerHalfWord = 1.0 / (1L << 32);

    private readonly State state = context.State(() => new State
    {
        Members = context.Problem.NewPopulation(settings.Population),
        Scales = [.. Enumerable.Repeat(0.5, settings.Population)],
        Crossovers = [.. Enumerable.Repeat(0.9, settings.Population)],
    });

    private readonly Harbour harbour = new(settings.Emigrants, context);
    private readonly DifferentialTrial differential = new(context.Problem.Space, context.Random);
    private readonly Population trials = context.Problem.NewPopulation(settings.Population);
    private readonly DifferentialRates[] trialRates = new DifferentialRates[settings.Population];
    private readonly int[] winners = new int[settings.Population];
    private readonly ulong[] rateDraws = new ulong[Rng.InWholeLanes(2 * settings.Population)];

    public override Population Members => state.Members;

    public override ValueTask Populate(IEvaluator evaluator) => Members.Scatter(context, evaluator);

    public override ValueTask Receive(Order order, IEvaluator evaluator)
    {
        harbour.Arrive(Members, order.Immigrants);
        return ValueTask.CompletedTask;
    }

    public override async ValueTask Step(IEvaluator evaluator)
    {
        DrawRates();
        differential.BuildAll(state.Members, trialRates, trials);
        await evaluator.Evaluate(trials);
        KeepTrialsThatAreNoWorse();
    }

    public override Dispatch Send(Order order) => new(harbour.Depart(Members, order.Emigrants));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawRates()
    {
        var (rates, draws, scales, crossovers) = (trialRates, rateDraws, state.Scales, state.Crossovers);
        var (fixedScale, fixedCrossover) = (settings.Scale, settings.Crossover);
        context.Random.Fill(draws);
        for (var i = 0; i < rates.Length; i++)
        {
            var (forScale, forCrossover) = (draws[2 * i], draws[(2 * i) + 1]);
            rates[i] = new DifferentialRates(
                fixedScale ?? ((uint)forScale < RedrawBelow ? 0.1 + (0.9 * PerHalfWord * (long)(forScale >> 32)) : scales[i]),
                fixedCrossover ?? ((uint)forCrossover < RedrawBelow ? PerHalfWord * (long)(forCrossover >> 32) : crossovers[i]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepTrialsThatAreNoWorse()
    {
        var (scales, crossovers) = (state.Scales, state.Crossovers);
        foreach (var member in state.Members.TakeNoWorse(trials, winners))
        {
            (scales[member], crossovers[member]) = trialRates[member];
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
