using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators;
using OptCluster.Operators.Discrete;
using OptCluster.Operators.Gradients;
using OptCluster.Operators.Restarts;
using OptCluster.Search;

namespace OptCluster.Algorithms.Sqp;

/// <summary>A descent from anywhere starts at the best of <see cref="Batch"/> candidates.</summary>
[GenerateSerializer, Immutable, Alias("sqp.blueprint")]
internal sealed record SqpBlueprint(int Batch) : IslandBlueprint
{
    public override string Kind => "sqp";

    public override Island Build(AlgorithmContext context) => new SqpIsland(this, context);
}

/// <summary>
/// One descent after another. It polishes each new best point that it is sent; in between it starts from a hop away from the best,
/// which also tries other integers and choices with the reals fitted afresh, or from anywhere.
/// </summary>
internal sealed class SqpIsland : Island
{
    private const int StepsPerReview = 8;
    private const double HopChance = 0.5;
    private const double MagnitudesChance = 0.7;

    // A descent that gains less than this share of its lag between two reviews will not catch up.
    private const double LeastCatchingUp = 0.02;
    private static readonly double[] StepsPerUnit = [1e3, 1e6, 1e9, 1e12];

    private readonly AlgorithmContext context;
    private readonly State state;
    private readonly FreeGenes free;
    private readonly Descent descent;
    private readonly DiscreteMoves moves;
    private readonly BestPoint record;
    private readonly Population rounded;
    private readonly bool hasVagueBounds;

    public SqpIsland(SqpBlueprint settings, AlgorithmContext context)
    {
        this.context = context;
        state = context.State(() => new State { Record = context.Problem.NewPopulation(0) });
        free = new FreeGenes(context.Problem.Space);
        descent = new Descent(free.Reals, context);
        moves = new DiscreteMoves(free, context);
        record = new BestPoint(state.Record);
        var space = context.Problem.Space;
        hasVagueBounds = free.Reals.Any(gene => space.RangeOf(gene) > Slopes.VagueRange * (space.Lower[gene] > 0 ? space.Lower[gene] : 1));
        (Members, rounded) = (context.Problem.NewPopulation(settings.Batch), context.Problem.NewPopulation(StepsPerUnit.Length));
    }

    public override Population Members { get; }

    public override async ValueTask Populate(IEvaluator evaluator)
    {
        await Members.Scatter(context, evaluator);
        Begin(Members, Members.Best());
    }

    public override void Adopt(Population newcomers) => state.HasNews |= record.Offer(newcomers, 0, newcomers.Count);

    public override async ValueTask Receive(Order order, IEvaluator evaluator)
    {
        await base.Receive(order, evaluator);
        if (state.HasNews && (state.Steps == 0 || (order.Payload is Pace { IsClosing: true } && !state.IsPolishing)))
        {
            descent.Abandon();
        }

        state.IsPolishing = order.Payload is Pace { IsClosing: true };
    }

    public override async ValueTask Step(IEvaluator evaluator)
    {
        if (!descent.IsRunning)
        {
            await Restart(evaluator);
        }

        if (descent.IsRunning)
        {
            await descent.Step(evaluator);
            record.Offer(descent.Point, 0, 1);
            await Review(evaluator);
            state.HasFinishedOne |= !descent.IsRunning;
        }
    }

    public override IslandOutput Send(Order order) => new(Payload: state.HasFinishedOne ? null : new Unproven());

    private async ValueTask Restart(IEvaluator evaluator)
    {
        if (state.HasNews)
        {
            state.HasNews = false;
            Begin(state.Record, 0);
        }
        else if (state.Record.Count > 0 && context.Random.Chance(HopChance))
        {
            Hop(Members.GenesOf(0));
            await evaluator.Evaluate(Members, 0, 1);
            Begin(Members, 0);
        }
        else if (hasVagueBounds && context.Random.Chance(MagnitudesChance))
        {
            DrawMagnitudes();
            await evaluator.Evaluate(Members);
            Begin(Members, Members.Best());
        }
        else
        {
            await Populate(evaluator);
        }
    }

    private void Hop(Span<double> genes)
    {
        var (space, random) = (context.Problem.Space, context.Random);
        state.Record.GenesOf(0).CopyTo(genes);
        if (free.Discrete.Length > 0 && random.Chance(0.7))
        {
            for (var nudges = 1 + random.Next(3); nudges > 0; nudges--)
            {
                moves.Nudge(genes);
            }

            return;
        }

        var distance = Elementary.Pow(10, random.NextDouble(-2.5, -0.5));
        var share = random.Chance(0.5) ? 1 : 3.0 / free.Reals.Length;
        foreach (var gene in free.Reals)
        {
            genes[gene] = random.Chance(share) ? space.Clamp(gene, genes[gene] + (distance * space.RangeOf(gene) * random.NextGaussian())) : genes[gene];
        }
    }

    /// <summary>Under very wide bounds nearly all uniform draws are huge, so these spread evenly over the orders of magnitude instead.</summary>
    private void DrawMagnitudes()
    {
        var space = context.Problem.Space;
        for (var member = 0; member < Members.Count; member++)
        {
            var genes = Members.GenesOf(member);
            space.Sample(context.Random, genes);
            foreach (var gene in free.Reals)
            {
                var smallest = space.Clamp(gene, 0);
                var magnitudes = 4 + Math.Max(0, Elementary.Log10(space.RangeOf(gene)));
                genes[gene] = space.Clamp(gene, smallest + ((genes[gene] - smallest) * Elementary.Pow(10, -magnitudes * context.Random.NextDouble())));
            }
        }
    }

    private void Begin(Population points, int member)
    {
        descent.Begin(points, member);
        (state.Steps, state.Reviewed) = (0, points.FitnessOf(member));
    }

    private async ValueTask Review(IEvaluator evaluator)
    {
        var (now, best) = (descent.Point.FitnessOf(0), record.Standing);
        if (!descent.IsRunning && !best.ClearlyBeats(now, 1e-9))
        {
            await TryRoundNumbers(evaluator);
        }
        else if (++state.Steps % (StepsPerReview + (free.Reals.Length / 2)) == 0)
        {
            var isLagging = now.Objective > best.Objective && best.IsFeasible
                && Math.Abs(state.Reviewed.Objective - now.Objective) < LeastCatchingUp * (now.Objective - best.Objective);
            var isCrawling = !now.ClearlyBeats(state.Reviewed, 1e-9) && !state.Reviewed.ClearlyBeats(now, 1e-9);
            if (isLagging || (isCrawling && state.HasNews))
            {
                descent.Abandon();
            }

            state.Reviewed = now;
        }
    }

    /// <summary>Many optima are round numbers, which a descent approaches but seldom hits.</summary>
    private async ValueTask TryRoundNumbers(IEvaluator evaluator)
    {
        var space = context.Problem.Space;
        for (var trial = 0; trial < rounded.Count; trial++)
        {
            rounded.Set(trial, descent.Point, 0);
            var genes = rounded.GenesOf(trial);
            var perUnit = StepsPerUnit[trial];
            foreach (var gene in free.Reals)
            {
                genes[gene] = space.Clamp(gene, (Math.Round(genes[gene] * perUnit) / perUnit) + 0);
            }
        }

        await evaluator.Evaluate(rounded);
        record.Offer(rounded, 0, rounded.Count);
    }

    [GenerateSerializer, Alias("sqp.island")]
    internal sealed class State : AlgorithmState
    {
        /// <summary>The best point that it has found or been sent.</summary>
        [Id(0)]
        public required Population Record { get; init; }

        /// <summary>Whether the record came from outside, and is yet to be polished.</summary>
        [Id(1)]
        public bool HasNews { get; set; }

        [Id(2)]
        public long Steps { get; set; }

        /// <summary>Where the descent stood at its last review.</summary>
        [Id(3)]
        public Fitness Reviewed { get; set; }

        /// <summary>Whether the last order was one of a round's closing ones.</summary>
        [Id(4)]
        public bool IsPolishing { get; set; }

        [Id(5)]
        public bool HasFinishedOne { get; set; }
    }
}
