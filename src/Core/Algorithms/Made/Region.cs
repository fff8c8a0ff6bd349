using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators;
using OptCluster.Search;

namespace OptCluster.Algorithms.Made;

[GenerateSerializer, Immutable, Alias("made.blueprint")]
internal sealed record RegionBlueprint(MadeSettings Settings, int Rows) : IslandBlueprint
{
    public override string Kind => "made region";

    public override Island Build(AlgorithmContext context) => new Region(Settings, Rows, context);
}

/// <summary>A band of the lattice. Each phase of a generation reads the agents as they stand, and scores one batch.</summary>
internal sealed class Region(MadeSettings settings, int rows, AlgorithmContext context) : Island
{
    private readonly State state = context.State(() => new State
    {
        Band = new Lattice { Agents = context.Problem.NewPopulation(rows * settings.Side), Columns = settings.Side },
    });

    private readonly SearchSpace space = context.Problem.Space;
    private readonly Rng random = context.Random;
    private readonly Occupation occupation = new(context.Problem.Space, context.Random);
    private readonly OrthogonalCrossover orthogonal = new(context.Problem.Space.Dimensions, context.Random);
    private readonly DifferentialTrial differential = new(context.Problem.Space, context.Random);
    private readonly Offspring offspring = new(
        context.Problem,
        capacity: Math.Max(rows * settings.Side, settings.LocalSide * settings.LocalSide) * settings.Children);

    private readonly Lattice local = new()
    {
        Agents = context.Problem.NewPopulation(settings.LocalSide * settings.LocalSide),
        Columns = settings.LocalSide,
    };

    public override Population Members => state.Band.Agents;

    public override ValueTask Populate(IEvaluator evaluator) => Members.Scatter(context, evaluator);

    public override ValueTask Receive(Order order, IEvaluator evaluator)
    {
        if (order.Immigrants is { } halo)
        {
            state.Band.Halo = halo.Clone();
        }

        return ValueTask.CompletedTask;
    }

    public override async ValueTask Step(IEvaluator evaluator)
    {
        state.Generation++;
        await Compete(state.Band, evaluator);
        await CrossOrthogonally(state.Band, evaluator);
        await EvolveDifferentially(evaluator);
        await Renew(evaluator);
        if (state.Generation >= settings.LocalSearchFrom && settings.LocalGenerations > 0)
        {
            await RefineBest(evaluator);
        }
    }

    public override IslandOutput Send(Order order)
    {
        var firstRow = Enumerable.Range(0, settings.Side);
        var lastRow = Enumerable.Range(Members.Count - settings.Side, settings.Side);
        return new IslandOutput(Members.Pick([.. firstRow, .. lastRow]));
    }

    private async ValueTask Compete(Lattice lattice, IEvaluator evaluator)
    {
        for (var agent = 0; agent < lattice.Agents.Count; agent++)
        {
            var winner = lattice.BestNeighbour(agent);
            if (!winner.Fitness.Beats(lattice.Agents.FitnessOf(agent)))
            {
                continue;
            }

            if (random.Chance(settings.Occupation))
            {
                occupation.Surround(winner.Genes, offspring.Add(lattice.Agents, agent));
            }
            else
            {
                occupation.ReverseSegment(winner.Genes, offspring.Add(lattice.Agents, agent));
            }
        }

        await offspring.Evaluate(evaluator);
        offspring.ReplaceParents(lattice.Agents);
    }

    private async ValueTask CrossOrthogonally(Lattice lattice, IEvaluator evaluator)
    {
        for (var agent = 0; agent < lattice.Agents.Count; agent++)
        {
            if (random.Chance(settings.Crossover))
            {
                var mate = lattice.BestNeighbour(agent);
                orthogonal.Draw();
                for (var child = 0; child < settings.Children; child++)
                {
                    orthogonal.Mix(child, mate.Genes, offspring.Add(lattice.Agents, agent));
                }
            }
        }

        await offspring.Evaluate(evaluator);
        offspring.ChallengeParents(lattice.Agents);
    }

    private async ValueTask EvolveDifferentially(IEvaluator evaluator)
    {
        for (var agent = 0; agent < Members.Count; agent++)
        {
            var scale = random.NextDouble(settings.LeastScale, settings.GreatestScale);
            differential.Build(Members, agent, scale, settings.DifferentialCrossover, offspring.Add(Members, agent));
        }

        await offspring.Evaluate(evaluator);
        offspring.ChallengeParents(Members, tiesWin: true);
    }

    private async ValueTask Renew(IEvaluator evaluator)
    {
        for (var agent = 0; agent < Members.Count; agent++)
        {
            if (random.Chance(settings.Renewal))
            {
                var gene = random.Next(space.Dimensions);
                Nudge(offspring.Add(Members, agent), gene, settings.RenewalSpread * space.RangeOf(gene));
            }
        }

        await offspring.Evaluate(evaluator);
        offspring.ChallengeParents(Members);
    }

    /// <summary>
    /// Evolves a small torus of the best agent and perturbed copies of it. The perturbation shrinks as generations pass.
    /// </summary>
    private async ValueTask RefineBest(IEvaluator evaluator)
    {
        var best = Members.Best();
        local.Agents.Set(0, Members, best);
        for (var copy = 1; copy < local.Agents.Count; copy++)
        {
            local.Agents.Set(copy, Members, best);
            for (var gene = 0; gene < space.Dimensions; gene++)
            {
                Nudge(local.Agents.GenesOf(copy), gene, 1.0 / state.Generation);
            }
        }

        await evaluator.Evaluate(local.Agents, 1, local.Agents.Count - 1);
        for (var generation = 0; generation < settings.LocalGenerations; generation++)
        {
            await Compete(local, evaluator);
            await CrossOrthogonally(local, evaluator);
        }

        Members.Set(best, local.Agents, local.Agents.Best());
    }

    private void Nudge(Span<double> genes, int gene, double deviation) =>
        genes[gene] = space.Clamp(gene, genes[gene] + (deviation * random.NextGaussian()));

    [GenerateSerializer, Alias("made.region")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public required Lattice Band { get; init; }

        [Id(1)]
        public long Generation { get; set; }
    }
}
