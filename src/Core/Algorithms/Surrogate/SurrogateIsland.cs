using OptCluster.Algorithms.Cmaes;
using OptCluster.Algorithms.Sqp;
using OptCluster.Model;
using OptCluster.Operators;
using OptCluster.Operators.Discrete;
using OptCluster.Search;

namespace OptCluster.Algorithms.Surrogate;

/// <summary>It scores <see cref="Batch"/> points a generation.</summary>
[GenerateSerializer, Immutable, Alias("surrogate.blueprint")]
internal sealed record SurrogateBlueprint(int Batch) : IslandBlueprint
{
    public override string Kind => "surrogate";

    public override Island Build(AlgorithmContext context) => new SurrogateIsland(this, context);
}

/// <summary>
/// CMA-ES for dear evaluations, in the manner of Hansen (2019). A model of the points so far ranks each generation's samples, its own
/// optimum joins them, and only the most promising few are really scored.
/// </summary>
internal sealed class SurrogateIsland : Island
{
    private const int RememberedPoints = 500;
    private const int MostModelSteps = 15;
    private const int LeastPatience = 15;
    private const double FirstSigma = 0.2;
    private const double FairError = 0.4;
    private const double SmallError = 0.05;

    private readonly SurrogateBlueprint settings;
    private readonly AlgorithmContext context;
    private readonly State state;
    private readonly FreeGenes free;
    private readonly SearchDistribution distribution;
    private readonly LocalModel model;
    private readonly Descent? descent;
    private readonly DiscreteMoves moves;
    private readonly Population samples;
    private readonly Population chosen;
    private readonly Ranking ranking = new();
    private readonly bool hasEquality;

    public SurrogateIsland(SurrogateBlueprint settings, AlgorithmContext context)
    {
        (this.settings, this.context) = (settings, context);
        state = context.State(() => new State { Scored = context.Problem.NewPopulation(0) });
        free = new FreeGenes(context.Problem.Space);
        var population = Math.Max(3 * settings.Batch, 2 * LearningRates.UsualPopulation(free.All.Length));
        distribution = new SearchDistribution(free, isDiagonal: false, population, context);
        model = new LocalModel(new Neighbourhood(context.Problem.Space, free, distribution, RememberedPoints), context);
        descent = Curvature.Exists(free.Reals.Length, context.Problem) ? new Descent(free.Reals, context) : null;
        hasEquality = context.Problem.Constraints.Any(constraint => constraint.IsEquality);
        moves = new DiscreteMoves(free, context);
        (samples, chosen) = (context.Problem.NewPopulation(population), context.Problem.NewPopulation(settings.Batch));
    }

    public override Population Members => chosen;

    private Population Scored => state.Scored;

    /// <summary>Starts afresh, from a Latin hypercube of whole batches.</summary>
    public override async ValueTask Populate(IEvaluator evaluator)
    {
        var count = Math.Min(RememberedPoints, ((2 * free.All.Length / settings.Batch) + 1) * settings.Batch);
        Scored.Resize(RememberedPoints);
        Scored.Resize(count);
        Stratify();
        await evaluator.Evaluate(Scored);
        Centre(FirstSigma);
    }

    public override void Adopt(Population newcomers)
    {
        var before = Scored.FitnessOf(Scored.Best());
        Remember(newcomers);
        if (Scored.FitnessOf(Scored.Best()).Beats(before))
        {
            Centre(FirstSigma / 2);
        }
    }

    public override async ValueTask Step(IEvaluator evaluator)
    {
        if (distribution.IsExhausted || state.BarrenGenerations > LeastPatience + free.All.Length)
        {
            await Populate(evaluator);
            return;
        }

        var best = Scored.FitnessOf(Scored.Best());
        var isModelled = await Propose();
        Choose();
        await evaluator.Evaluate(chosen);
        if (isModelled)
        {
            model.Check(chosen);
        }

        Remember(chosen);
        await Learn();
        state.BarrenGenerations = Scored.FitnessOf(Scored.Best()).ClearlyBeats(best, 1e-9) ? 0 : state.BarrenGenerations + 1;
    }

    private void Stratify()
    {
        var (space, random, count) = (context.Problem.Space, context.Random, Scored.Count);
        for (var gene = 0; gene < space.Dimensions; gene++)
        {
            for (var member = 0; member < count; member++)
            {
                var other = random.Next(member + 1);
                Scored.GenesOf(member)[gene] = Scored.GenesOf(other)[gene];
                Scored.GenesOf(other)[gene] = space.Clamp(gene, space.Lower[gene] + ((member + random.NextDouble()) / count * space.RangeOf(gene)));
            }
        }

        for (var member = 0; member < count; member++)
        {
            moves.AvoidRepeat(Scored.GenesOf(member));
        }
    }

    private void Centre(double sigma)
    {
        distribution.Restart(Scored.GenesOf(Scored.Best()), sigma, distribution.Population);
        state.BarrenGenerations = 0;
    }

    /// <summary>Draws samples and predicts their scores. Returns false where there is no model; they are then taken in turn.</summary>
    private async ValueTask<bool> Propose()
    {
        samples.Resize(0);
        distribution.Sample(samples);
        if (!model.Fit(Scored))
        {
            return false;
        }

        await model.Evaluate(samples, 0, samples.Count);
        if (descent is not null)
        {
            await AddModelOptimum(descent);
        }

        return true;
    }

    private async ValueTask AddModelOptimum(Descent descent)
    {
        model.IsWalled = true;
        chosen.Set(0, Scored, Scored.Best());
        await model.Evaluate(chosen, 0, 1);
        var fromSample = free.Discrete.Length > 0 && context.Random.Chance(0.5);
        descent.Begin(fromSample ? samples : chosen, fromSample ? samples.Best() : 0);
        for (var steps = 0; steps < MostModelSteps && descent.IsRunning; steps++)
        {
            await descent.Step(model);
        }

        model.IsWalled = false;
        if (!descent.Point.FitnessOf(0).IsFailed && !model.IsKnown(descent.Point.GenesOf(0)))
        {
            var replaced = samples.Worst();
            samples.Set(replaced, descent.Point, 0);

            // It is scored whatever its predicted rank: it may lie a hair outside a constraint, or give up some objective to meet one.
            samples.ScoreOf(replaced).Violation = 0;
            samples.ScoreOf(replaced).Objectives[0] = double.MinValue;
            distribution.Inject(replaced, samples.GenesOf(replaced));
        }
    }

    private void Choose()
    {
        var order = RankSamples();
        for (var i = 0; i < chosen.Count; i++)
        {
            chosen.Set(i, samples, order[i]);
            moves.AvoidRepeat(chosen.GenesOf(i));
        }
    }

    /// <summary>Hardly any sample meets an equality, so there the nearer half count as meeting it, and compete on the objective.</summary>
    private ReadOnlySpan<int> RankSamples()
    {
        var order = ranking.Of(samples);
        var median = samples.FitnessOf(order[order.Length / 2]);
        return hasEquality && !median.IsFailed ? ranking.Of(samples, median.Violation) : order;
    }

    private void Remember(Population points)
    {
        for (var i = 0; i < points.Count; i++)
        {
            if (Scored.Count < RememberedPoints)
            {
                Scored.Add(points, i);
            }
            else
            {
                Scored.Set(Scored.Worst(), points, i);
            }
        }
    }

    /// <summary>Ranks the samples again in the light of the new points. An accurate model earns further generations that cost nothing.</summary>
    private async ValueTask Learn()
    {
        var generations = model.Error < SmallError ? 3 : model.Error < FairError ? 2 : 1;
        for (var generation = 0; generation < generations && model.Fit(Scored); generation++)
        {
            if (generation > 0)
            {
                distribution.Sample(samples);
            }

            await model.Evaluate(samples, 0, samples.Count);
            distribution.Learn(samples, RankSamples());
        }
    }

    [GenerateSerializer, Alias("surrogate.island")]
    internal sealed class State : AlgorithmState
    {
        /// <summary>The points really scored since the last fresh start.</summary>
        [Id(0)]
        public required Population Scored { get; init; }

        [Id(1)]
        public int BarrenGenerations { get; set; }
    }
}
