using OptCluster.Model;
using OptCluster.Operators;
using OptCluster.Operators.Discrete;
using OptCluster.Operators.Gradients;
using OptCluster.Operators.Restarts;
using OptCluster.Search;

namespace OptCluster.Algorithms.Lshade;

/// <summary>
/// Differential evolution whose population shrinks evenly over a round, from exploring to refining. The violation that counts as none
/// shrinks too (the ε-level of Takahama and Sakai, 2006). A population that has closed in starts again on what is left of the round.
/// </summary>
internal sealed class LshadeIsland : Island
{
    private const double NudgeChance = 0.03;
    private const double LevelQuantile = 0.2;
    private const double LevelledShare = 0.5;
    private const int MostBarrenGenerations = 200;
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
        (this.settings, this.context) = (settings, context);
        state = context.State(() => new State
        {
            Members = context.Problem.NewPopulation(0),
            EvaluationsLeft = settings.FirstRound.Evaluations,
            GenerationsLeft = settings.FirstRound.Generations,
        });
        free = new FreeGenes(context.Problem.Space);
        var guided = new GuidedTrial(context.Problem.Space, free, context.Random);
        breeding = settings.Adaptation == Adaptation.History ? new SuccessHistory(settings, guided, context) : new SuccessRate(settings, guided, context);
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
        await Members.Scatter(context, evaluator);
        breeding.Reset(Members);
        var typical = Members.FitnessOf(ranking.Of(Members)[(int)(LevelQuantile * Members.Count)]);
        (state.FirstSize, state.FirstLevel) = (Members.Count, typical.IsFailed ? 0 : typical.Violation);
        (state.Progress, state.BarrenGenerations, state.IsOver) = (0, 0, false);
        state.EvaluationsLeft -= Members.Count;
    }

    public override ValueTask Receive(Order order, IEvaluator evaluator)
    {
        if (order.Payload is Pace pace)
        {
            (state.EvaluationsLeft, state.GenerationsLeft) = (pace.Evaluations, pace.Generations);
            state.IsOver |= pace.StartsRound;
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
        for (var i = 0; repair is not null && i < trials.Count; i++)
        {
            spent += await repair.Try(trials, i, level, evaluator);
        }

        state.BarrenGenerations = breeding.Select(Members, trials, level) > 0 ? 0 : state.BarrenGenerations + 1;
        Shrink(spent, level);
        var canAffordRestart = state.EvaluationsLeft > LeastGenerationsToRestart * settings.Smallest && state.GenerationsLeft > LeastGenerationsToRestart;
        state.IsOver = canAffordRestart && HasStalled();
    }

    private void Breed(double level)
    {
        trials.Resize(Members.Count);
        breeding.Breed(Members, trials, level);
        for (var i = 0; i < trials.Count && free.Discrete.Length > 0; i++)
        {
            // Once all the members agree on a value, no difference of two can leave it.
            if (context.Random.Chance(NudgeChance))
            {
                moves.Nudge(trials.GenesOf(i));
            }

            moves.AvoidRepeat(trials.GenesOf(i));
        }
    }

    /// <summary>Each generation takes its share of what remains of the schedule, which so stretches when the round's allowance changes.</summary>
    private void Shrink(int spent, double level)
    {
        var share = Math.Max((double)spent / Math.Max(1, state.EvaluationsLeft), 1.0 / Math.Max(1, state.GenerationsLeft));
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
        var isFlat = state.BarrenGenerations > 0 && !best.ClearlyBeats(worst, 1e-13);
        return isFlat || state.BarrenGenerations > MostBarrenGenerations;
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

        [Id(6)]
        public int BarrenGenerations { get; set; }

        /// <summary>Whether the next generation starts a new run.</summary>
        [Id(7)]
        public bool IsOver { get; set; }
    }
}
