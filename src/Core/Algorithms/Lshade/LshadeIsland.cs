using OptCluster.Model;
using OptCluster.Operators;
using OptCluster.Operators.Discrete;
using OptCluster.Operators.Gradients;
using OptCluster.Operators.Restarts;
using OptCluster.Search;

namespace OptCluster.Algorithms.Lshade;

/// <summary>
/// Differential evolution whose population shrinks linearly over a round, so that it explores first and refines last. The
/// violation that counts as none shrinks too (the ε-level of Takahama and Sakai, 2006). A population that converges early
/// starts again on what is left of the round.
/// </summary>
internal sealed class LshadeIsland : Island
{
    private const double NudgeChance = 0.03;
    private const double Flatness = 1e-13;

    // The ε-level starts at this quantile of the first violations, and reaches zero after this share of the run.
    private const double LevelQuantile = 0.2;
    private const double LevelledShare = 0.5;

    private const int MostStalledGenerations = 200;
    private const int LeastGenerationsToRestart = 40;

    private readonly LshadeBlueprint settings;
    private readonly AlgorithmContext context;
    private readonly State state;
    private readonly FreeGenes free;
    private readonly Breeding breeding;
    private readonly DiscreteMoves moves;
    private readonly GradientRepair? repair;
    private readonly Population trials;
    private readonly Ranking ranking = new();

    public LshadeIsland(LshadeBlueprint settings, AlgorithmContext context)
    {
        this.settings = settings;
        this.context = context;
        state = context.State(() => new State
        {
            Members = context.Problem.NewPopulation(0),
            EvaluationsLeft = settings.FirstRound.Evaluations,
            GenerationsLeft = settings.FirstRound.Generations,
        });
        free = new FreeGenes(context.Problem.Space);
        var guided = new GuidedTrial(context.Problem.Space, free, context.Random);
        breeding = settings.Adaptation == Adaptation.History
            ? new SuccessHistory(settings, guided, context)
            : new SuccessRate(settings, guided, context);
        moves = new DiscreteMoves(free, context);
        repair = GradientRepair.For(free, settings.Repair, context);
        trials = context.Problem.NewPopulation(0);
    }

    public override Population Members => state.Members;

    private double Level
    {
        get
        {
            var left = Math.Max(0, 1 - (state.Progress / LevelledShare));
            return state.FirstLevel * left * left * left * left * left;
        }
    }

    public override async ValueTask Populate(IEvaluator evaluator)
    {
        Members.Resize(settings.SizeFor(state.EvaluationsLeft));
        context.FreshStarts.Begin();
        await Members.Scatter(context, evaluator);
        breeding.Reset(Members);
        var order = ranking.Of(Members);
        var typical = Members.FitnessOf(order[(int)(LevelQuantile * Members.Count)]);
        state.FirstSize = Members.Count;
        state.FirstLevel = typical.IsFailed ? 0 : typical.Violation;
        state.Progress = 0;
        state.StalledGenerations = 0;
        state.IsOver = false;
        state.EvaluationsLeft -= Members.Count;
    }

    public override ValueTask Receive(Order order, IEvaluator evaluator)
    {
        if (order.Payload is Pace pace)
        {
            state.EvaluationsLeft = pace.Evaluations;
            state.GenerationsLeft = pace.Generations;
            if (pace.StartsRound)
            {
                state.IsOver = true;
            }
        }

        return base.Receive(order, evaluator);
    }

    public override async ValueTask Step(IEvaluator evaluator)
    {
        if (state.IsOver)
        {
            await Populate(evaluator);
            return;
        }

        var level = Level;
        Breed(level);
        var spent = await evaluator.Evaluate(trials);
        if (repair is not null)
        {
            for (var i = 0; i < trials.Count; i++)
            {
                spent += await repair.Try(trials, i, level, evaluator);
            }
        }

        var successes = breeding.Select(Members, trials, level);
        state.StalledGenerations = successes > 0 ? 0 : state.StalledGenerations + 1;
        Shrink(spent, level);
        var canAffordRestart = state.EvaluationsLeft > LeastGenerationsToRestart * settings.Smallest
            && state.GenerationsLeft > LeastGenerationsToRestart;
        state.IsOver = canAffordRestart && HasStalled();
    }

    private void Breed(double level)
    {
        trials.Resize(Members.Count);
        breeding.Breed(Members, trials, level);
        if (free.Discrete.Length == 0)
        {
            return;
        }

        for (var i = 0; i < trials.Count; i++)
        {
            // Once all the members agree on a value, their differences are zero, and only a random move can change it.
            if (context.Random.Chance(NudgeChance))
            {
                moves.Nudge(trials.GenesOf(i));
            }

            moves.AvoidRepeat(trials.GenesOf(i));
        }
    }

    /// <summary>
    /// Advances the schedule, and drops the worst members to match. A generation that spends a share of the remaining allowance
    /// advances by that share of the remaining schedule, so the schedule adapts when the allowance changes.
    /// </summary>
    private void Shrink(int spent, double level)
    {
        var shareOfEvaluations = (double)spent / Math.Max(1, state.EvaluationsLeft);
        var shareOfGenerations = 1.0 / Math.Max(1, state.GenerationsLeft);
        var share = Math.Max(shareOfEvaluations, shareOfGenerations);
        state.Progress += (1 - state.Progress) * Math.Min(1, share);
        state.EvaluationsLeft -= spent;
        state.GenerationsLeft--;
        var size = (int)Math.Round(state.FirstSize + (state.Progress * (settings.Smallest - state.FirstSize)));
        while (Members.Count > size)
        {
            Members.RemoveAt(Members.Worst(level));
        }
    }

    private bool HasStalled()
    {
        var (best, worst) = (Members.FitnessOf(Members.Best()), Members.FitnessOf(Members.Worst()));
        var isFlat = state.StalledGenerations > 0 && !best.ClearlyBeats(worst, Flatness);
        return isFlat || state.StalledGenerations > MostStalledGenerations;
    }

    [GenerateSerializer, Alias("lshade.island")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public required Population Members { get; init; }

        [Id(1)]
        public long EvaluationsLeft { get; set; }

        [Id(2)]
        public long GenerationsLeft { get; set; }

        /// <summary>The share of this run's schedule that has passed.</summary>
        [Id(3)]
        public double Progress { get; set; }

        [Id(4)]
        public int FirstSize { get; set; }

        [Id(5)]
        public double FirstLevel { get; set; }

        /// <summary>How many generations in a row have had no trial that beat its parent.</summary>
        [Id(6)]
        public int StalledGenerations { get; set; }

        /// <summary>Whether the next generation starts a new run.</summary>
        [Id(7)]
        public bool IsOver { get; set; }
    }
}
