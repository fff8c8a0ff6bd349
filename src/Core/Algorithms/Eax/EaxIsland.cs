using OptCluster.Model;
using OptCluster.Operators.Tours;
using OptCluster.Problems.Tours;
using OptCluster.Search;

namespace OptCluster.Algorithms.Eax;

/// <summary>The population starts at <see cref="Population"/> and doubles at each restart.</summary>
[GenerateSerializer, Immutable, Alias("eax.blueprint")]
internal sealed record EaxBlueprint(int Population, int MostPopulation, int Children, int Patience) : IslandBlueprint
{
    public override string Kind => "eax";

    public override Island Build(AlgorithmContext context) => new EaxIsland(this, (TourProblem)context.Problem, context);
}

/// <summary>
/// One run after another of the genetic algorithm of Nagata and Kobayashi (2013). A run fills its population with locally optimal tours
/// and goes through the stages, each until it stalls. The best tour known joins only in the last, so that it cannot take the run over.
/// </summary>
internal sealed class EaxIsland : Island
{
    // The patience with a stage once a generation has replaced nobody.
    private const int BarrenPatience = 3;

    private readonly EaxBlueprint settings;
    private readonly AlgorithmContext context;
    private readonly State state;
    private readonly NearestNeighbourTour construction;
    private readonly TourImprover improver;
    private readonly BestPoint champion;
    private readonly Mating mating;
    private readonly int[] ring;
    private bool isCounted;

    public EaxIsland(EaxBlueprint settings, TourProblem problem, AlgorithmContext context)
    {
        (this.settings, this.context) = (settings, context);
        state = context.State(() => new State { Members = problem.NewPopulation(0), Champion = problem.NewPopulation(0), Size = settings.Population });
        construction = new NearestNeighbourTour(problem, context.Random);
        improver = new TourImprover(problem, longestSegment: problem.Nodes);
        champion = new BestPoint(state.Champion);
        mating = new Mating(problem, state.Members, champion, context.Random);
        ring = new int[settings.MostPopulation];
    }

    internal enum Stage
    {
        SingleCycles = 0,
        MixedCycles = 1,
        WithChampion = 2,
    }

    public override Population Members => state.Members;

    public override async ValueTask Populate(IEvaluator evaluator)
    {
        while (Members.Count < state.Size && !evaluator.IsSpent)
        {
            var member = Members.Count;
            Members.Resize(member + 1);
            construction.Build(Members.GenesOf(member));
            improver.Improve(Members.GenesOf(member));
            if (await evaluator.Evaluate(Members, member, 1) == 0)
            {
                Members.Resize(member);
            }
        }

        champion.Offer(Members, 0, Members.Count);
        isCounted = false;
    }

    /// <summary>Starting points and immigrants wait for the last stage.</summary>
    public override void Adopt(Population newcomers) => champion.Offer(newcomers, 0, newcomers.Count);

    public override async ValueTask Step(IEvaluator evaluator)
    {
        if (Members.Count < state.Size)
        {
            await Populate(evaluator);
            return;
        }

        var replaced = MateInARing(evaluator);
        var best = Members.FitnessOf(Members.Best());
        (state.Record, state.Stalled) = best.Beats(state.Record) ? (best, 0) : (state.Record, state.Stalled + 1);
        if (state.Stalled >= settings.Patience || (replaced == 0 && state.Stalled >= BarrenPatience))
        {
            EndStage();
        }
    }

    private int MateInARing(IEvaluator evaluator)
    {
        if (!isCounted)
        {
            mating.Recount();
            isCounted = true;
        }

        var order = ring.AsSpan(0, Members.Count);
        for (var member = 0; member < order.Length; member++)
        {
            order[member] = member;
        }

        context.Random.Shuffle(order);
        var replaced = 0;
        for (var i = 0; i < order.Length && !evaluator.IsSpent; i++)
        {
            replaced += mating.Mate(order[i], order[(i + 1) % order.Length], settings.Children, state.Stage != Stage.SingleCycles, evaluator) ? 1 : 0;
        }

        return replaced;
    }

    private void EndStage()
    {
        state.Stalled = 0;
        if (state.Stage == Stage.SingleCycles)
        {
            state.Stage = Stage.MixedCycles;
        }
        else if (state.Stage == Stage.MixedCycles && champion.Standing != state.Record)
        {
            Members.Set(Members.Worst(), state.Champion, 0);
            (state.Stage, isCounted) = (Stage.WithChampion, false);
        }
        else
        {
            Members.Resize(0);
            (state.Stage, state.Record, state.Size) = (Stage.SingleCycles, Fitness.Failed, Math.Min(2 * state.Size, settings.MostPopulation));
        }
    }

    [GenerateSerializer, Alias("eax.island")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public required Population Members { get; init; }

        /// <summary>The best tour that this island has found or been told of.</summary>
        [Id(1)]
        public required Population Champion { get; init; }

        /// <summary>How many members this run is to have.</summary>
        [Id(2)]
        public int Size { get; set; }

        [Id(3)]
        public Stage Stage { get; set; }

        /// <summary>The best member of this run.</summary>
        [Id(4)]
        public Fitness Record { get; set; } = Fitness.Failed;

        [Id(5)]
        public int Stalled { get; set; }
    }
}
