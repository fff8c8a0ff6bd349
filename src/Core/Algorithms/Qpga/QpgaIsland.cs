using OptCluster.Model;
using OptCluster.Operators;
using OptCluster.Operators.Migration;
using OptCluster.Operators.Permutations;
using OptCluster.Operators.Tours;
using OptCluster.Problems.Tours;
using OptCluster.Search;

namespace OptCluster.Algorithms.Qpga;

/// <summary><see cref="Mutation"/> is the chance for each number, and <see cref="Inversion"/> for each permutation.</summary>
[GenerateSerializer, Immutable, Alias("qpga.blueprint")]
internal sealed record QpgaBlueprint(
    int Population,
    double Crossover,
    double Mutation,
    double Inversion,
    int Restart,
    EmigrantRule Emigrants) : IslandBlueprint
{
    public override string Kind => "qpga";

    public override Island Build(AlgorithmContext context) => new QpgaIsland(this, context);
}

/// <summary>
/// A steady-state genetic algorithm: the best of parents and children survive, and a population that has stalled starts afresh.
/// </summary>
internal sealed class QpgaIsland(QpgaBlueprint settings, AlgorithmContext context) : Island
{
    private const int OrOptSegment = 3;

    private readonly State state = context.State(() => new State
    {
        Members = context.Problem.NewPopulation(settings.Population),
    });

    private readonly MigrantExchange migrants = new(settings.Emigrants, context);
    private readonly MixedVariation variation =
        new(context.Problem.Space, context.Random, PermutationOperators.OrderAndInversion);

    private readonly TourImprover? improver = context.Problem is TourProblem tour ? new TourImprover(tour, OrOptSegment) : null;
    private readonly Merit merit = new();
    private readonly Roulette roulette = new();
    private readonly Ranking ranking = new();

    // The children, and after them their parents.
    private readonly Population family = context.Problem.NewPopulation(2 * settings.Population);

    public override Population Members => state.Members;

    public override async ValueTask Populate(IEvaluator evaluator)
    {
        for (var member = 0; member < Members.Count; member++)
        {
            context.Problem.Space.Sample(context.Random, Members.GenesOf(member));
        }

        await ImproveAndScore(Members, evaluator);
        state.Record = Members.FitnessOf(Members.Best());
        state.Stalled = 0;
    }

    public override ValueTask Receive(Order order, IEvaluator evaluator)
    {
        migrants.PlaceImmigrants(Members, order.Immigrants);
        return ValueTask.CompletedTask;
    }

    public override async ValueTask Step(IEvaluator evaluator)
    {
        if (state.Stalled >= settings.Restart)
        {
            await Populate(evaluator);
            return;
        }

        Breed();
        await ImproveAndScore(family, evaluator);
        KeepTheBest();
        var best = Members.FitnessOf(0);
        if (best.Beats(state.Record))
        {
            state.Record = best;
            state.Stalled = 0;
        }
        else
        {
            state.Stalled++;
        }
    }

    public override IslandOutput Send(Order order) => new(migrants.PickEmigrants(Members, order.Emigrants));

    private void Breed()
    {
        var random = context.Random;
        LoadRoulette();
        for (var i = 0; i < settings.Population; i++)
        {
            var child = family.GenesOf(i);
            var parent = Members.GenesOf(roulette.Spin(random));
            if (random.Chance(settings.Crossover))
            {
                variation.Cross(parent, Members.GenesOf(roulette.Spin(random)), child);
            }
            else
            {
                parent.CopyTo(child);
            }

            variation.Mutate(child, settings.Mutation, settings.Inversion);
        }
    }

    // Survival already favours the best members strongly. Adding 1 to each positive merit makes the roulette favour
    // them at most two to one.
    private void LoadRoulette()
    {
        var weights = merit.Of(Members);
        foreach (ref var weight in weights)
        {
            weight += weight > 0 ? 1 : 0;
        }

        roulette.Load(weights);
    }

    private async ValueTask ImproveAndScore(Population points, IEvaluator evaluator)
    {
        if (improver is null)
        {
            await evaluator.Evaluate(points, 0, settings.Population);
            return;
        }

        // Tours go one at a time, so that none is improved once the budget or the time has run out.
        for (var member = 0; member < settings.Population; member++)
        {
            if (!evaluator.IsSpent)
            {
                improver.Improve(points.GenesOf(member));
            }

            await evaluator.Evaluate(points, member, 1);
        }
    }

    private void KeepTheBest()
    {
        for (var member = 0; member < Members.Count; member++)
        {
            family.Set(settings.Population + member, Members, member);
        }

        var ranked = ranking.Of(family);
        for (var member = 0; member < Members.Count; member++)
        {
            Members.Set(member, family, ranked[member]);
        }
    }

    [GenerateSerializer, Alias("qpga.island")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public required Population Members { get; init; }

        /// <summary>The best that a generation has ended with since the last restart.</summary>
        [Id(1)]
        public Fitness Record { get; set; }

        /// <summary>The generations since <see cref="Record"/> was set.</summary>
        [Id(2)]
        public int Stalled { get; set; }
    }
}
