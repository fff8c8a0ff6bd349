using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators;
using OptCluster.Operators.Discrete;
using OptCluster.Operators.Gradients;
using OptCluster.Operators.Restarts;
using OptCluster.Search;

namespace OptCluster.Algorithms.Sqp;

/// <summary>A descent from a random start begins at the best of <see cref="Batch"/> candidates.</summary>
[GenerateSerializer, Immutable, Alias("sqp.blueprint")]
internal sealed record SqpBlueprint(int Batch) : IslandBlueprint
{
    public override string Kind => "sqp";

    public override Island Build(AlgorithmContext context) => new SqpIsland(this, context);
}

/// <summary>
/// Runs one descent after another. Each new best point that the island is sent is polished. Other descents start at a random
/// point, or at a random hop from the best point. A hop may change integers and choices, to which the reals are then refitted.
/// </summary>
internal sealed class SqpIsland : Island
{
    private const int StepsPerReview = 8;
    private const double HopChance = 0.5;
    private const double DiscreteHopChance = 0.7;
    private const double MagnitudesChance = 0.7;
    private const double LeastGain = 1e-9;

    // A descent is abandoned if, between two reviews, it closes less than this share of its gap to the best point.
    private const double LeastGapClosed = 0.02;

    // For rounding to 3, 6, 9 and 12 decimal places.
    private static readonly double[] RoundingScales = [1e3, 1e6, 1e9, 1e12];

    private readonly AlgorithmContext context;
    private readonly State state;
    private readonly FreeGenes free;
    private readonly Descent descent;
    private readonly DiscreteMoves moves;
    private readonly BestPoint record;
    private readonly Population rounded;
    private readonly bool hasWideBounds;

    public SqpIsland(SqpBlueprint settings, AlgorithmContext context)
    {
        this.context = context;
        state = context.State(() => new State { Record = context.Problem.NewPopulation(0) });
        free = new FreeGenes(context.Problem.Space);
        descent = new Descent(free.Reals, context);
        moves = new DiscreteMoves(free, context);
        record = new BestPoint(state.Record);
        var space = context.Problem.Space;
        hasWideBounds = free.Reals.Any(gene => HasWideBounds(space, gene));
        Members = context.Problem.NewPopulation(settings.Batch);
        rounded = context.Problem.NewPopulation(RoundingScales.Length);
    }

    public override Population Members { get; }

    public override bool SetsImmigrantsAside => true;

    public override async ValueTask Populate(IEvaluator evaluator)
    {
        context.FreshStarts.Begin();
        await Members.Scatter(context, evaluator);
        Begin(Members, Members.Best());
    }

    public override void Adopt(Population newcomers)
    {
        if (record.Offer(newcomers, 0, newcomers.Count))
        {
            state.IsRecordUnpolished = true;
        }
    }

    public override async ValueTask Receive(Order order, IEvaluator evaluator)
    {
        await base.Receive(order, evaluator);
        var isClosing = order.Payload is Pace { IsClosing: true };
        var startsClosing = isClosing && !state.IsPolishing;
        if (state.IsRecordUnpolished && (state.Steps == 0 || startsClosing))
        {
            descent.Abandon();
        }

        state.IsPolishing = isClosing;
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
            if (!descent.IsRunning)
            {
                state.HasFinishedOne = true;
            }
        }
    }

    public override IslandOutput Send(Order order) => new(Payload: state.HasFinishedOne ? null : new Unproven());

    private static bool HasWideBounds(SearchSpace space, int gene)
    {
        var unit = space.Lower[gene] > 0 ? space.Lower[gene] : 1;
        return space.RangeOf(gene) > Slopes.WideRange * unit;
    }

    private async ValueTask Restart(IEvaluator evaluator)
    {
        context.FreshStarts.End();
        if (state.IsRecordUnpolished)
        {
            state.IsRecordUnpolished = false;
            Begin(state.Record, 0);
        }
        else if (state.Record.Count > 0 && context.Random.Chance(HopChance))
        {
            Hop(Members.GenesOf(0));
            await evaluator.Evaluate(Members, 0, 1);
            Begin(Members, 0);
        }
        else if (hasWideBounds && context.Random.Chance(MagnitudesChance))
        {
            context.FreshStarts.Begin();
            DrawMagnitudes();
            await evaluator.Evaluate(Members);
            Begin(Members, Members.Best());
        }
        else
        {
            await Populate(evaluator);
        }
    }

    /// <summary>Writes a random point near the best one.</summary>
    private void Hop(Span<double> genes)
    {
        var space = context.Problem.Space;
        var random = context.Random;
        state.Record.GenesOf(0).CopyTo(genes);
        if (free.Discrete.Length > 0 && random.Chance(DiscreteHopChance))
        {
            var nudges = 1 + random.Next(3);
            for (var i = 0; i < nudges; i++)
            {
                moves.Nudge(genes);
            }

            return;
        }

        var distance = Elementary.Pow(10, random.NextDouble(-2.5, -0.5));
        var chancePerGene = random.Chance(0.5) ? 1 : 3.0 / free.Reals.Length;
        foreach (var gene in free.Reals)
        {
            if (random.Chance(chancePerGene))
            {
                genes[gene] = space.Clamp(gene, genes[gene] + (distance * space.RangeOf(gene) * random.NextGaussian()));
            }
        }
    }

    /// <summary>
    /// Draws points spread evenly over the orders of magnitude, since under very wide bounds uniform draws are nearly all huge.
    /// </summary>
    private void DrawMagnitudes()
    {
        var space = context.Problem.Space;
        for (var member = 0; member < Members.Count; member++)
        {
            var genes = Members.GenesOf(member);
            space.Sample(context.Random, genes);
            foreach (var gene in free.Reals)
            {
                var nearestToZero = space.Clamp(gene, 0);
                var magnitudes = 4 + Math.Max(0, Elementary.Log10(space.RangeOf(gene)));
                var shrink = Elementary.Pow(10, -magnitudes * context.Random.NextDouble());
                genes[gene] = space.Clamp(gene, nearestToZero + ((genes[gene] - nearestToZero) * shrink));
            }
        }
    }

    private void Begin(Population points, int member)
    {
        descent.Begin(points, member);
        state.Steps = 0;
        state.Reviewed = points.FitnessOf(member);
    }

    /// <summary>
    /// If the descent has ended about as good as the record, tries round numbers near its point. Otherwise checks every few
    /// steps whether it is worth continuing.
    /// </summary>
    private async ValueTask Review(IEvaluator evaluator)
    {
        var now = descent.Point.FitnessOf(0);
        var best = record.Standing;
        if (!descent.IsRunning && !best.ClearlyBeats(now, LeastGain))
        {
            await TryRoundNumbers(evaluator);
            return;
        }

        state.Steps++;
        if (state.Steps % (StepsPerReview + (free.Reals.Length / 2)) != 0)
        {
            return;
        }

        var progress = Math.Abs(state.Reviewed.Objective - now.Objective);
        var gap = now.Objective - best.Objective;
        var isLagging = best.IsFeasible && now.Objective > best.Objective && progress < LeastGapClosed * gap;
        var hasStalled = !now.ClearlyBeats(state.Reviewed, LeastGain) && !state.Reviewed.ClearlyBeats(now, LeastGain);
        if (isLagging || (hasStalled && state.IsRecordUnpolished))
        {
            descent.Abandon();
        }

        state.Reviewed = now;
    }

    /// <summary>Many optima are round numbers, which a descent approaches but seldom hits.</summary>
    private async ValueTask TryRoundNumbers(IEvaluator evaluator)
    {
        var space = context.Problem.Space;
        for (var trial = 0; trial < rounded.Count; trial++)
        {
            rounded.Set(trial, descent.Point, 0);
            var genes = rounded.GenesOf(trial);
            var scale = RoundingScales[trial];
            foreach (var gene in free.Reals)
            {
                // Adding zero turns −0 into 0.
                genes[gene] = space.Clamp(gene, (Math.Round(genes[gene] * scale) / scale) + 0);
            }
        }

        await evaluator.Evaluate(rounded);
        record.Offer(rounded, 0, rounded.Count);
    }

    [GenerateSerializer, Alias("sqp.island")]
    internal sealed class State : AlgorithmState
    {
        /// <summary>The best point that the island has found or been sent.</summary>
        [Id(0)]
        public required Population Record { get; init; }

        /// <summary>Whether the record came from outside, and is yet to be polished.</summary>
        [Id(1)]
        public bool IsRecordUnpolished { get; set; }

        /// <summary>The steps of the current descent.</summary>
        [Id(2)]
        public long Steps { get; set; }

        /// <summary>The descent's fitness at its last review.</summary>
        [Id(3)]
        public Fitness Reviewed { get; set; }

        /// <summary>Whether the last order was in the closing stage of a round.</summary>
        [Id(4)]
        public bool IsPolishing { get; set; }

        /// <summary>Whether any descent has ended yet.</summary>
        [Id(5)]
        public bool HasFinishedOne { get; set; }
    }
}
