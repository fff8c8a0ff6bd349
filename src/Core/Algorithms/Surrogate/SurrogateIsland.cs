using OptCluster.Algorithms.Cmaes;
using OptCluster.Algorithms.Sqp;
using OptCluster.Model;
using OptCluster.Operators;
using OptCluster.Operators.Discrete;
using OptCluster.Search;

namespace OptCluster.Algorithms.Surrogate;

/// <summary>The island scores <see cref="Batch"/> points in each generation.</summary>
[GenerateSerializer, Immutable, Alias("surrogate.blueprint")]
internal sealed record SurrogateBlueprint(int Batch) : IslandBlueprint
{
    public override string Kind => "surrogate";

    public override Island Build(AlgorithmContext context) => new SurrogateIsland(this, context);
}

/// <summary>
/// CMA-ES for expensive evaluations, in the manner of Hansen (2019). A model of the points scored so far ranks each generation's
/// samples, together with the model's own optimum. Only the most promising few are really scored.
/// </summary>
internal sealed class SurrogateIsland : Island
{
    private const int RememberedPoints = 500;
    private const int MostModelSteps = 15;
    private const int LeastPatience = 15;
    private const double FirstSigma = 0.2;
    private const double FairError = 0.4;
    private const double SmallError = 0.05;
    private const double LeastGain = 1e-9;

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
        this.settings = settings;
        this.context = context;
        state = context.State(() => new State { Scored = context.Problem.NewPopulation(0) });
        free = new FreeGenes(context.Problem.Space);
        var population = Math.Max(3 * settings.Batch, 2 * LearningRates.UsualPopulation(free.All.Length));
        distribution = new SearchDistribution(free, isDiagonal: false, population, context);
        model = new LocalModel(new Neighbourhood(context.Problem.Space, free, distribution, RememberedPoints), context);
        descent = Curvature.Exists(free.Reals.Length, context.Problem) ? new Descent(free.Reals, context) : null;
        hasEquality = context.Problem.Constraints.Any(constraint => constraint.IsEquality);
        moves = new DiscreteMoves(free, context);
        samples = context.Problem.NewPopulation(population);
        chosen = context.Problem.NewPopulation(settings.Batch);
    }

    public override Population Members => chosen;

    private Population Scored => state.Scored;

    /// <summary>Starts afresh, from a Latin hypercube of whole batches.</summary>
    public override async ValueTask Populate(IEvaluator evaluator)
    {
        var batches = (2 * free.All.Length / settings.Batch) + 1;
        var count = Math.Min(RememberedPoints, batches * settings.Batch);

        // Growing to full size and shrinking again reserves the room, so that later generations allocate nothing.
        Scored.Resize(RememberedPoints);
        Scored.Resize(count);
        context.FreshStarts.Begin();
        DrawLatinHypercube();
        await evaluator.Evaluate(Scored);
        RestartAtBest(FirstSigma);
    }

    public override void Adopt(Population newcomers)
    {
        var before = Scored.FitnessOf(Scored.Best());
        Remember(newcomers);
        if (Scored.FitnessOf(Scored.Best()).Beats(before))
        {
            RestartAtBest(FirstSigma / 2);
        }
    }

    public override async ValueTask Step(IEvaluator evaluator)
    {
        if (distribution.IsExhausted || state.StalledGenerations > LeastPatience + free.All.Length)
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
        var improved = Scored.FitnessOf(Scored.Best()).ClearlyBeats(best, LeastGain);
        state.StalledGenerations = improved ? 0 : state.StalledGenerations + 1;
    }

    private void DrawLatinHypercube()
    {
        var space = context.Problem.Space;
        var random = context.Random;
        var count = Scored.Count;
        for (var gene = 0; gene < space.Dimensions; gene++)
        {
            for (var member = 0; member < count; member++)
            {
                // An inside-out shuffle: a value from the next stratum takes a random place, whose old value moves to the end.
                var other = random.Next(member + 1);
                var share = (member + random.NextDouble()) / count;
                Scored.GenesOf(member)[gene] = Scored.GenesOf(other)[gene];
                Scored.GenesOf(other)[gene] = space.Clamp(gene, space.Lower[gene] + (share * space.RangeOf(gene)));
            }
        }

        for (var member = 0; member < count; member++)
        {
            moves.AvoidRepeat(Scored.GenesOf(member));
        }
    }

    private void RestartAtBest(double sigma)
    {
        distribution.Restart(Scored.GenesOf(Scored.Best()), sigma, distribution.Population);
        state.StalledGenerations = 0;
    }

    /// <summary>
    /// Draws samples and predicts their scores. Returns false if no model fits; the samples are then chosen in the order drawn.
    /// </summary>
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
        model.HasTrustRegion = true;
        chosen.Set(0, Scored, Scored.Best());
        await model.Evaluate(chosen, 0, 1);
        if (free.Discrete.Length > 0 && context.Random.Chance(0.5))
        {
            descent.Begin(samples, samples.Best());
        }
        else
        {
            descent.Begin(chosen, 0);
        }

        for (var steps = 0; steps < MostModelSteps && descent.IsRunning; steps++)
        {
            await descent.Step(model);
        }

        model.HasTrustRegion = false;
        if (!descent.Point.FitnessOf(0).IsFailed && !model.IsKnown(descent.Point.GenesOf(0)))
        {
            var replaced = samples.Worst();
            samples.Set(replaced, descent.Point, 0);

            // Rank the optimum first, so that it is always scored. Its prediction might rank it low: it may lie just outside
            // a constraint, or give up some objective to meet one.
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

    /// <summary>
    /// Hardly any sample meets an equality constraint. So if there is one, the half of the samples with the least violation count
    /// as feasible, and compete on the objective.
    /// </summary>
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

    /// <summary>
    /// Refits the model with the new points, and updates the distribution from the samples as the model now ranks them.
    /// If the model is accurate, further generations run on it alone, which costs no evaluations.
    /// </summary>
    private async ValueTask Learn()
    {
        var generations = model.Error switch
        {
            < SmallError => 3,
            < FairError => 2,
            _ => 1,
        };
        for (var generation = 0; generation < generations; generation++)
        {
            if (!model.Fit(Scored))
            {
                return;
            }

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

        /// <summary>How many generations in a row have not clearly improved the best point.</summary>
        [Id(1)]
        public int StalledGenerations { get; set; }
    }
}
