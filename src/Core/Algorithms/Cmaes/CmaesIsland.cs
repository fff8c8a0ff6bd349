using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators;
using OptCluster.Operators.Discrete;
using OptCluster.Operators.Gradients;
using OptCluster.Operators.Restarts;
using OptCluster.Search;

namespace OptCluster.Algorithms.Cmaes;

/// <summary>
/// Active CMA-ES that restarts with a larger population whenever it stalls (Auger and Hansen, 2005). Told the pace of a round, it grows
/// no further than it can afford, and spends an allowance too short for a whole run around the best point known.
/// </summary>
internal sealed class CmaesIsland : Island
{
    private const double LevelDecay = 0.85;
    private const double StartSigmaShare = 0.3;
    private const double LocalShare = 0.3;

    private readonly CmaesBlueprint settings;
    private readonly AlgorithmContext context;
    private readonly State state;
    private readonly FreeGenes free;
    private readonly SearchDistribution distribution;
    private readonly StallWatch watch;
    private readonly DiscreteMoves moves;
    private readonly GradientRepair? repair;
    private readonly BestPoint record;
    private readonly Ranking ranking = new();

    public CmaesIsland(CmaesBlueprint settings, AlgorithmContext context)
    {
        (this.settings, this.context) = (settings, context);
        state = context.State(() => new State { Record = context.Problem.NewPopulation(0), NextPopulation = settings.Population });
        free = new FreeGenes(context.Problem.Space);
        distribution = new SearchDistribution(free, settings.IsDiagonal, settings.Population, context);
        watch = new StallWatch(free.All.Length, context);
        moves = new DiscreteMoves(free, context);
        repair = GradientRepair.For(free, settings.Repair, context);
        record = new BestPoint(state.Record);
        Members = context.Problem.NewPopulation(0);
    }

    public override Population Members { get; }

    public override async ValueTask Populate(IEvaluator evaluator)
    {
        Members.Resize(state.NextPopulation);
        await Members.Scatter(context, evaluator);
        record.Offer(Members, 0, Members.Count);
        Begin(Members.GenesOf(Members.Best()), settings.Sigma, state.NextPopulation);
    }

    /// <summary>A newcomer is the record to beat. One that arrives at the very start is the user's, and the first run begins there.</summary>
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
            Refine();
        }

        return ValueTask.CompletedTask;
    }

    public override async ValueTask Step(IEvaluator evaluator)
    {
        Sample();
        var spent = await evaluator.Evaluate(Members);
        state.EvaluationsLeft -= spent;
        state.OwedToLocalRuns += state.IsLocal ? -spent : LocalShare * spent;
        for (var i = 0; repair is not null && i < Members.Count; i++)
        {
            if (await repair.Try(Members, i, state.Level, evaluator) > 0)
            {
                distribution.Inject(i, Members.GenesOf(i));
            }
        }

        if (!Learn())
        {
            await Restart(evaluator);
        }
    }

    private void Sample()
    {
        distribution.Sample(Members);
        for (var i = 0; i < Members.Count && free.Reals.Length == 0; i++)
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
        var (best, median) = (Members.FitnessOf(order[0]), Members.FitnessOf(order[order.Length / 2]));
        state.RunBest = best.Beats(state.RunBest) ? best : state.RunBest;

        // Equalities are approached through a level of violation that counts as none, and that falls whenever half the samples are within it.
        state.Level = distribution.Age == 1 && repair is not null && !best.IsFailed ? best.Violation
            : median.Violation <= state.Level ? (state.Level > context.Problem.Tolerance / 100 ? LevelDecay * state.Level : 0)
            : state.Level;
        return !distribution.IsExhausted && !watch.HasStalled(best, median, record.Standing, Members.Count);
    }

    private ValueTask Restart(IEvaluator evaluator)
    {
        // A large population sees only the broad trend, which can point one basin wide of the best. In a portfolio others look there.
        if (state.EvaluationsLeft is null && state.OwedToLocalRuns > 0 && state.Record.Count > 0)
        {
            Refine(widestPower: -0.5);
            return ValueTask.CompletedTask;
        }

        var generationsPerRun = 100L + (10 * free.All.Length);
        var affordable = state.EvaluationsLeft / generationsPerRun ?? long.MaxValue;
        state.NextPopulation = (int)Math.Clamp(Math.Min(settings.Growth * state.NextPopulation, affordable), settings.Population, settings.Largest);
        if (affordable >= LearningRates.UsualPopulation(free.All.Length) || state.Record.Count == 0)
        {
            return Populate(evaluator);
        }

        Refine();
        return ValueTask.CompletedTask;
    }

    /// <summary>Nobody knows how near the record is to its optimum, so σ is drawn from two orders of magnitude.</summary>
    private void Refine(double widestPower = -2)
    {
        Begin(state.Record.GenesOf(0), Elementary.Pow(10, context.Random.NextDouble(widestPower - 2, widestPower)), settings.Population);
        state.IsLocal = true;
    }

    private void Begin(ReadOnlySpan<double> point, double sigma, int population)
    {
        distribution.Restart(point, sigma, population);
        watch.Reset();
        (state.Level, state.RunBest, state.IsLocal) = (0, Fitness.Failed, false);
    }

    [GenerateSerializer, Alias("cmaes.island")]
    internal sealed class State : AlgorithmState
    {
        /// <summary>The best point that it has found or been sent.</summary>
        [Id(0)]
        public required Population Record { get; init; }

        [Id(1)]
        public int NextPopulation { get; set; }

        [Id(2)]
        public double Level { get; set; }

        [Id(3)]
        public long? EvaluationsLeft { get; set; }

        [Id(4)]
        public Fitness RunBest { get; set; }

        /// <summary>Whether this run began close around the record.</summary>
        [Id(5)]
        public bool IsLocal { get; set; }

        [Id(6)]
        public double OwedToLocalRuns { get; set; }
    }
}
