using System.Numerics;
using OptCluster.Model;
using OptCluster.Operators;
using OptCluster.Operators.Discrete;
using OptCluster.Search;

namespace OptCluster.Algorithms.Auto;

[GenerateSerializer, Immutable, Alias("coordinate.blueprint")]
internal sealed record CoordinateBlueprint(int Batch) : IslandBlueprint
{
    public override string Kind => "coordinate";

    public override Island Build(AlgorithmContext context) => new CoordinateIsland(this, context);
}

/// <summary>
/// Coordinate search: tries a batch of small changes to one point, and then the best of those changes together. It is quick
/// on nearly separable problems of any dimension. It accepts ties, so it can cross a plateau. When it is stuck among integers
/// and choices, it kicks the point: it changes a few of them at random, even if the result is worse.
/// </summary>
internal sealed class CoordinateIsland : Island
{
    // A sweep is one move for each free gene.
    private const int StalledSweepsToKick = 9;
    private const double LeastGain = 1e-9;

    private readonly AlgorithmContext context;
    private readonly State state;
    private readonly FreeGenes free;
    private readonly DiscreteMoves discrete;
    private readonly CoordinateMoves moves;
    private readonly CoordinateMoves.Move[] appliedMoves;
    private readonly Population combinations;
    private readonly Ranking ranking = new();

    public CoordinateIsland(CoordinateBlueprint settings, AlgorithmContext context)
    {
        this.context = context;
        state = context.State(() => new State
        {
            Point = context.Problem.NewPopulation(1),
            Best = context.Problem.NewPopulation(1),
        });
        free = new FreeGenes(context.Problem.Space);
        discrete = new DiscreteMoves(free, context);
        moves = new CoordinateMoves(free, discrete, context);
        appliedMoves = new CoordinateMoves.Move[settings.Batch];
        Members = context.Problem.NewPopulation(settings.Batch);
        combinations = context.Problem.NewPopulation(BitOperations.Log2((uint)settings.Batch) + 1);
    }

    public override Population Members { get; }

    private Population Point => state.Point;

    public override async ValueTask Populate(IEvaluator evaluator)
    {
        context.FreshStarts.Begin();
        await Members.Scatter(context, evaluator);
        AcceptIfNoWorse(Members, Members.Best());
    }

    public override void Adopt(Population newcomers)
    {
        if (newcomers.FitnessOf(newcomers.Best()).Beats(state.Best.FitnessOf(0)))
        {
            AcceptIfNoWorse(newcomers, newcomers.Best());
        }
    }

    public override async ValueTask Step(IEvaluator evaluator)
    {
        if (state.Best.FitnessOf(0).IsFailed)
        {
            await Populate(evaluator);
            return;
        }

        if (free.Discrete.Length > 1 && state.StalledMoves > StalledSweepsToKick * free.All.Length)
        {
            await Kick(evaluator);
        }

        Propose();
        await evaluator.Evaluate(Members);
        var improvements = LearnFromMoves();
        var count = CombineBestMoves(improvements);
        await evaluator.Evaluate(combinations, 0, count);
        AcceptIfNoWorse(Members, Members.Best());
        for (var i = 0; i < count; i++)
        {
            AcceptIfNoWorse(combinations, i);
        }
    }

    private void Propose()
    {
        for (var i = 0; i < Members.Count; i++)
        {
            Members.Set(i, Point, 0);
            appliedMoves[i] = moves.Apply(Members.GenesOf(i));
            discrete.AvoidRepeat(Members.GenesOf(i));
        }

        state.StalledMoves += Members.Count;
    }

    /// <summary>Tells the moves how they fared, and returns how many improved on the point.</summary>
    private int LearnFromMoves()
    {
        var improvements = 0;
        for (var i = 0; i < Members.Count; i++)
        {
            var move = appliedMoves[i];
            var improved = Members.FitnessOf(i).Beats(Point.FitnessOf(0));
            moves.Learn(move, improved, Point.Genes[free.All[move.Index]]);
            improvements += improved ? 1 : 0;
        }

        return improvements;
    }

    /// <summary>Builds points that combine the best 2, 4, 8… and then all of the improving moves. Returns how many.</summary>
    private int CombineBestMoves(int improvements)
    {
        if (improvements <= 1)
        {
            return 0;
        }

        var order = ranking.Of(Members);
        var count = 0;
        var taken = 1;
        while (taken < improvements)
        {
            // Each combination extends the one before it, and the first extends the best trial.
            if (count == 0)
            {
                combinations.Set(0, Members, order[0]);
            }
            else
            {
                combinations.Set(count, combinations, count - 1);
            }

            var combination = combinations.GenesOf(count);
            var end = Math.Min(2 * taken, improvements);
            for (var rank = taken; rank < end; rank++)
            {
                Overlay(Members.GenesOf(order[rank]), combination);
            }

            taken = end;
            count++;
        }

        return count;
    }

    /// <summary>Copies a trial's changes into a combination, except for genes that a better trial has already changed.</summary>
    private void Overlay(ReadOnlySpan<double> trial, Span<double> combination)
    {
        var point = Point.GenesOf(0);
        for (var gene = 0; gene < combination.Length; gene++)
        {
            combination[gene] = combination[gene] == point[gene] ? trial[gene] : combination[gene];
        }
    }

    /// <summary>Makes a member the current point unless it is worse than that, and likewise the best point.</summary>
    private void AcceptIfNoWorse(Population points, int member)
    {
        var fitness = points.FitnessOf(member);
        if (fitness.ClearlyBeats(Point.FitnessOf(0), LeastGain))
        {
            state.StalledMoves = 0;
        }

        if (!Point.FitnessOf(0).Beats(fitness))
        {
            Point.Set(0, points, member);
        }

        if (!state.Best.FitnessOf(0).Beats(fitness))
        {
            state.Best.Set(0, points, member);
        }
    }

    private async ValueTask Kick(IEvaluator evaluator)
    {
        Point.Set(0, state.Best, 0);
        var nudges = 2 + context.Random.Next(2 + (free.Discrete.Length / 8));
        for (var i = 0; i < nudges; i++)
        {
            discrete.Nudge(Point.GenesOf(0));
        }

        await evaluator.Evaluate(Point);
        state.StalledMoves = 0;
    }

    [GenerateSerializer, Alias("coordinate.island")]
    internal sealed class State : AlgorithmState
    {
        /// <summary>The current point. After a kick it may be worse than <see cref="Best"/>.</summary>
        [Id(0)]
        public required Population Point { get; init; }

        /// <summary>The best point that the island has found or been sent. Of equally good points, the latest.</summary>
        [Id(1)]
        public required Population Best { get; init; }

        /// <summary>The moves tried since the last clear improvement or kick.</summary>
        [Id(2)]
        public long StalledMoves { get; set; }
    }
}
