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
/// Tries a batch of small changes to one point, and then the best of them together. It is quick wherever genes act more or less apart,
/// at any dimension. It walks across plateaus, and among integers and choices it is kicked out of a dead end.
/// </summary>
internal sealed class CoordinateIsland : Island
{
    private const int BarrenSweepsToKick = 9;

    private readonly AlgorithmContext context;
    private readonly State state;
    private readonly FreeGenes free;
    private readonly DiscreteMoves discrete;
    private readonly CoordinateMoves moves;
    private readonly CoordinateMoves.Move[] made;
    private readonly Population mixtures;
    private readonly Ranking ranking = new();

    public CoordinateIsland(CoordinateBlueprint settings, AlgorithmContext context)
    {
        this.context = context;
        state = context.State(() => new State { Point = context.Problem.NewPopulation(1), Home = context.Problem.NewPopulation(1) });
        free = new FreeGenes(context.Problem.Space);
        discrete = new DiscreteMoves(free, context);
        moves = new CoordinateMoves(free, discrete, context);
        made = new CoordinateMoves.Move[settings.Batch];
        (Members, mixtures) = (context.Problem.NewPopulation(settings.Batch), context.Problem.NewPopulation(BitOperations.Log2((uint)settings.Batch) + 1));
    }

    public override Population Members { get; }

    private Population Point => state.Point;

    public override async ValueTask Populate(IEvaluator evaluator)
    {
        await Members.Scatter(context, evaluator);
        MoveTo(Members, Members.Best());
    }

    public override void Adopt(Population newcomers)
    {
        if (newcomers.FitnessOf(newcomers.Best()).Beats(state.Home.FitnessOf(0)))
        {
            MoveTo(newcomers, newcomers.Best());
        }
    }

    public override async ValueTask Step(IEvaluator evaluator)
    {
        if (state.Home.FitnessOf(0).IsFailed)
        {
            await Populate(evaluator);
            return;
        }

        if (free.Discrete.Length > 1 && state.BarrenMoves > BarrenSweepsToKick * free.All.Length)
        {
            await Kick(evaluator);
        }

        Propose();
        await evaluator.Evaluate(Members);
        var count = Mix(CountGains());
        await evaluator.Evaluate(mixtures, 0, count);
        MoveTo(Members, Members.Best());
        for (var i = 0; i < count; i++)
        {
            MoveTo(mixtures, i);
        }
    }

    private void Propose()
    {
        for (var i = 0; i < Members.Count; i++)
        {
            Members.Set(i, Point, 0);
            made[i] = moves.Apply(Members.GenesOf(i));
            discrete.AvoidRepeat(Members.GenesOf(i));
        }

        state.BarrenMoves += Members.Count;
    }

    private int CountGains()
    {
        var gains = 0;
        for (var i = 0; i < Members.Count; i++)
        {
            var paid = Members.FitnessOf(i).Beats(Point.FitnessOf(0));
            moves.Learn(made[i], paid, Point.Genes[free.All[made[i].Index]]);
            gains += paid ? 1 : 0;
        }

        return gains;
    }

    /// <summary>Builds points with the best 2, 4, 8… and all of the changes that paid, and returns how many.</summary>
    private int Mix(int gains)
    {
        var order = gains > 1 ? ranking.Of(Members) : [];
        var count = 0;
        for (var taken = 1; taken < gains; count++)
        {
            mixtures.Set(count, count == 0 ? Members : mixtures, count == 0 ? order[0] : count - 1);
            var mixture = mixtures.GenesOf(count);
            for (var until = Math.Min(2 * taken, gains); taken < until; taken++)
            {
                Overlay(Members.GenesOf(order[taken]), mixture);
            }
        }

        return count;
    }

    private void Overlay(ReadOnlySpan<double> trial, Span<double> mixture)
    {
        var point = Point.GenesOf(0);
        for (var gene = 0; gene < mixture.Length; gene++)
        {
            mixture[gene] = mixture[gene] == point[gene] ? trial[gene] : mixture[gene];
        }
    }

    /// <summary>Moves unless that is a step down.</summary>
    private void MoveTo(Population points, int member)
    {
        var fitness = points.FitnessOf(member);
        state.BarrenMoves = fitness.ClearlyBeats(Point.FitnessOf(0), 1e-9) ? 0 : state.BarrenMoves;
        if (!Point.FitnessOf(0).Beats(fitness))
        {
            Point.Set(0, points, member);
        }

        if (!state.Home.FitnessOf(0).Beats(fitness))
        {
            state.Home.Set(0, points, member);
        }
    }

    private async ValueTask Kick(IEvaluator evaluator)
    {
        Point.Set(0, state.Home, 0);
        for (var nudges = 2 + context.Random.Next(2 + (free.Discrete.Length / 8)); nudges > 0; nudges--)
        {
            discrete.Nudge(Point.GenesOf(0));
        }

        await evaluator.Evaluate(Point);
        state.BarrenMoves = 0;
    }

    [GenerateSerializer, Alias("coordinate.island")]
    internal sealed class State : AlgorithmState
    {
        /// <summary>Where it stands, which after a kick is worse than <see cref="Home"/>.</summary>
        [Id(0)]
        public required Population Point { get; init; }

        /// <summary>The latest of the best points that it has found or been sent.</summary>
        [Id(1)]
        public required Population Home { get; init; }

        [Id(2)]
        public long BarrenMoves { get; set; }
    }
}
