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
/// Runs the genetic algorithm of Nagata and Kobayashi (2013) again and again. A run fills its population with locally
/// optimal tours, and stays in each <see cref="Stage"/> until it stalls. The best tour known joins only in the last
/// stage, so that it cannot take over the population early.
/// </summary>
internal sealed class EaxIsland : Island
{
    // If a generation replaces no member, this many generations without a better tour are enough to end the stage.
    private const int PatienceWithoutReplacement = 3;

    private readonly EaxBlueprint settings;
    private readonly TourProblem problem;
    private readonly AlgorithmContext context;
    private readonly State state;
    private readonly NearestNeighbourTour construction;
    private readonly TourImprover improver;
    private readonly BestPoint champion;
    private readonly Mating mating;
    private readonly int[] ring;
    private bool areEdgeCountsCurrent;

    public EaxIsland(EaxBlueprint settings, TourProblem problem, AlgorithmContext context)
    {
        this.settings = settings;
        this.problem = problem;
        this.context = context;
        state = context.State(() => new State
        {
            Members = problem.NewPopulation(0),
            Champion = problem.NewPopulation(0),
            Size = settings.Population,
        });
        construction = new NearestNeighbourTour(problem, context.Random);
        improver = new TourImprover(problem, longestSegment: problem.Nodes);
        champion = new BestPoint(state.Champion);
        mating = new Mating(problem, state.Members, champion, context.Random);
        ring = new int[settings.MostPopulation];
    }

    internal enum Stage
    {
        /// <summary>Each child takes one AB-cycle.</summary>
        SingleCycles = 0,

        /// <summary>Each child takes several AB-cycles.</summary>
        MixedCycles = 1,

        /// <summary>As <see cref="MixedCycles"/>, with the best tour known among the members.</summary>
        WithChampion = 2,
    }

    public override Population Members => state.Members;

    public override bool SetsImmigrantsAside => true;

    public override async ValueTask Populate(IEvaluator evaluator)
    {
        while (Members.Count < state.Size && !evaluator.IsSpent)
        {
            var member = Members.Count;
            Members.Resize(member + 1);
            construction.Build(Members.GenesOf(member));
            if (member == 0)
            {
                context.FreshStarts.Begin();
                context.FreshStarts.See(new Fitness(0, problem.LengthOf(Members.GenesOf(member))));
            }

            improver.Improve(Members.GenesOf(member));
            if (await evaluator.Evaluate(Members, member, 1) == 0)
            {
                Members.Resize(member);
            }
        }

        champion.Offer(Members, 0, Members.Count);
        areEdgeCountsCurrent = false;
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
        context.FreshStarts.See(best);
        if (best.Beats(state.Record))
        {
            state.Record = best;
            state.Stalled = 0;
        }
        else
        {
            state.Stalled++;
        }

        if (state.Stalled >= settings.Patience || (replaced == 0 && state.Stalled >= PatienceWithoutReplacement))
        {
            EndStage();
        }
    }

    /// <summary>Mates each member with the next in a random ring, and returns how many members were replaced.</summary>
    private int MateInARing(IEvaluator evaluator)
    {
        if (!areEdgeCountsCurrent)
        {
            mating.Recount();
            areEdgeCountsCurrent = true;
        }

        var order = ring.AsSpan(0, Members.Count);
        for (var member = 0; member < order.Length; member++)
        {
            order[member] = member;
        }

        context.Random.Shuffle(order);
        var mixesCycles = state.Stage != Stage.SingleCycles;
        var replaced = 0;
        for (var i = 0; i < order.Length && !evaluator.IsSpent; i++)
        {
            var partner = order[(i + 1) % order.Length];
            if (mating.Mate(order[i], partner, settings.Children, mixesCycles, evaluator))
            {
                replaced++;
            }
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
            context.FreshStarts.End();
            Members.Set(Members.Worst(), state.Champion, 0);
            state.Stage = Stage.WithChampion;
            areEdgeCountsCurrent = false;
        }
        else
        {
            Members.Resize(0);
            state.Stage = Stage.SingleCycles;
            state.Record = Fitness.Failed;
            state.Size = Math.Min(2 * state.Size, settings.MostPopulation);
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

        /// <summary>The generations of this stage since <see cref="Record"/> last improved.</summary>
        [Id(5)]
        public int Stalled { get; set; }
    }
}
