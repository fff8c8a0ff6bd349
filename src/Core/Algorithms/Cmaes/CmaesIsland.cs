using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators;
using OptCluster.Operators.Discrete;
using OptCluster.Operators.Gradients;
using OptCluster.Operators.Restarts;
using OptCluster.Search;

namespace OptCluster.Algorithms.Cmaes;

/// <summary>
/// Active CMA-ES that restarts with a larger population whenever it stalls (Auger and Hansen, 2005). If its orders carry a
/// <see cref="Pace"/>, the population grows no larger than the round can afford. When too few evaluations are left for a
/// whole run, it spends them on a local run around the best point known.
/// </summary>
internal sealed class CmaesIsland : Island
{
    private const double LevelDecay = 0.85;
    private const double StartSigmaShare = 0.3;

    // Each evaluation of a global run earns this many for local runs.
    private const double LocalShare = 0.3;

    private readonly CmaesBlueprint settings;
    private readonly AlgorithmContext context;
    private readonly State state;
    private readonly FreeGenes free;
    private readonly SearchDistribution distribution;
    private readonly StallWatch watch;
    private readonly DiscreteMoves moves;
    private readonly GradientRepair? repair;
    private readonly double leastLevel;
    private readonly BestPoint record;
    private readonly Ranking ranking = new();

    public CmaesIsland(CmaesBlueprint settings, AlgorithmContext context)
    {
        this.settings = settings;
        this.context = context;
        state = context.State(() => new State
        {
            Record = context.Problem.NewPopulation(0),
            NextPopulation = settings.Population,
        });
        free = new FreeGenes(context.Problem.Space);
        distribution = new SearchDistribution(free, settings.IsDiagonal, settings.Population, context);
        watch = new StallWatch(free.All.Length, context);
        moves = new DiscreteMoves(free, context);
        repair = GradientRepair.For(free, settings.Repair, context);
        leastLevel = LeastLevelOf(context.Problem);
        record = new BestPoint(state.Record);
        Members = context.Problem.NewPopulation(0);
    }

    public override Population Members { get; }

    public override bool SetsImmigrantsAside => true;

    public override async ValueTask Populate(IEvaluator evaluator)
    {
        Members.Resize(state.NextPopulation);
        context.FreshStarts.Begin();
        await Members.Scatter(context, evaluator);
        record.Offer(Members, 0, Members.Count);
        Begin(Members.GenesOf(Members.Best()), settings.Sigma, state.NextPopulation);
    }

    /// <summary>
    /// A better newcomer becomes the record. One that arrives before any <see cref="Pace"/> is the user's starting point, so the
    /// first run begins there.
    /// </summary>
    public override void Adopt(Population newcomers)
    {
        if (record.Offer(newcomers, 0, newcomers.Count) && state.EvaluationsLeft is null)
        {
            Begin(state.Record.GenesOf(0), StartSigmaShare * settings.Sigma, settings.Population);
        }
    }

    public override ValueTask Receive(Order order, IEvaluator evaluator)
    {
        var pace = order.Payload as Pace;
        state.EvaluationsLeft = pace?.Evaluations;
        if (order.Immigrants is { } immigrants)
        {
            Adopt(immigrants);
        }

        if (pace is { IsClosing: true } && !state.IsLocal && record.Standing.Beats(state.RunBest))
        {
            BeginLocalRun();
        }

        return ValueTask.CompletedTask;
    }

    public override async ValueTask Step(IEvaluator evaluator)
    {
        Sample();
        var spent = await evaluator.Evaluate(Members);
        state.EvaluationsLeft -= spent;
        state.OwedToLocalRuns += state.IsLocal ? -spent : LocalShare * spent;
        if (repair is not null)
        {
            for (var i = 0; i < Members.Count; i++)
            {
                var spentOnRepair = await repair.Try(Members, i, state.Level, evaluator);
                if (spentOnRepair > 0)
                {
                    distribution.Inject(i, Members.GenesOf(i));
                }
            }
        }

        if (!Learn())
        {
            await Restart(evaluator);
        }
    }

    /// <summary>A hundredth of the narrowest tolerance, as a violation.</summary>
    private static double LeastLevelOf(Problem problem) => problem.Constraints
        .Where(constraint => constraint.IsEquality)
        .Select(equality => equality.Tolerance / 100 / (equality.Size > 0 ? equality.Size : 1))
        .DefaultIfEmpty()
        .Min();

    private void Sample()
    {
        distribution.Sample(Members);
        if (free.Reals.Length > 0)
        {
            return;
        }

        for (var i = 0; i < Members.Count; i++)
        {
            if (moves.AvoidRepeat(Members.GenesOf(i)))
            {
                distribution.Inject(i, Members.GenesOf(i));
            }
        }
    }

    /// <summary>Returns whether the run is worth continuing.</summary>
    private bool Learn()
    {
        record.Offer(Members, 0, Members.Count);
        var order = ranking.Of(Members, state.Level);
        distribution.Learn(Members, order);
        var best = Members.FitnessOf(order[0]);
        var median = Members.FitnessOf(order[order.Length / 2]);
        if (best.Beats(state.RunBest))
        {
            state.RunBest = best;
        }

        UpdateLevel(best, median);
        return !distribution.IsExhausted && !watch.HasStalled(best, median, record.Standing, Members.Count);
    }

    /// <summary>
    /// A run approaches equality constraints by tolerating some violation at first. The level that it tolerates falls whenever
    /// half the samples are within it.
    /// </summary>
    private void UpdateLevel(Fitness best, Fitness median)
    {
        if (distribution.Age == 1 && repair is not null && !best.IsFailed)
        {
            state.Level = best.Violation;
        }
        else if (median.Violation <= state.Level)
        {
            state.Level = state.Level > leastLevel ? LevelDecay * state.Level : 0;
        }
    }

    private ValueTask Restart(IEvaluator evaluator)
    {
        // A large population follows only the broad trend, and may settle one basin away from the optimum. So local runs search
        // around the record. In a portfolio, where EvaluationsLeft is set, other members do that.
        if (state.EvaluationsLeft is null && state.OwedToLocalRuns > 0 && state.Record.Count > 0)
        {
            BeginLocalRun(largestExponent: -0.5);
            return ValueTask.CompletedTask;
        }

        var generationsPerRun = 100L + (10 * free.All.Length);
        var affordable = state.EvaluationsLeft / generationsPerRun ?? long.MaxValue;
        var grown = Math.Min(settings.Growth * state.NextPopulation, affordable);
        state.NextPopulation = (int)Math.Clamp(grown, settings.Population, settings.Largest);
        if (affordable >= LearningRates.UsualPopulation(free.All.Length) || state.Record.Count == 0)
        {
            return Populate(evaluator);
        }

        BeginLocalRun();
        return ValueTask.CompletedTask;
    }

    /// <summary>
    /// Begins a run at the record. The distance from there to the optimum is unknown, so σ is drawn from two orders of magnitude.
    /// </summary>
    private void BeginLocalRun(double largestExponent = -2)
    {
        context.FreshStarts.End();
        var sigma = Elementary.Pow(10, context.Random.NextDouble(largestExponent - 2, largestExponent));
        Begin(state.Record.GenesOf(0), sigma, settings.Population);
        state.IsLocal = true;
    }

    private void Begin(ReadOnlySpan<double> point, double sigma, int population)
    {
        distribution.Restart(point, sigma, population);
        watch.Reset();
        state.Level = 0;
        state.RunBest = Fitness.Failed;
        state.IsLocal = false;
    }

    [GenerateSerializer, Alias("cmaes.island")]
    internal sealed class State : AlgorithmState
    {
        /// <summary>The best point that the island has found or been sent.</summary>
        [Id(0)]
        public required Population Record { get; init; }

        [Id(1)]
        public int NextPopulation { get; set; }

        /// <summary>A violation up to this counts as none.</summary>
        [Id(2)]
        public double Level { get; set; }

        /// <summary>What is left of the last order's <see cref="Pace"/>, or null if it had none.</summary>
        [Id(3)]
        public long? EvaluationsLeft { get; set; }

        [Id(4)]
        public Fitness RunBest { get; set; }

        /// <summary>Whether this run began close around the record.</summary>
        [Id(5)]
        public bool IsLocal { get; set; }

        /// <summary>The evaluations that local runs have earned and not yet spent.</summary>
        [Id(6)]
        public double OwedToLocalRuns { get; set; }
    }
}
