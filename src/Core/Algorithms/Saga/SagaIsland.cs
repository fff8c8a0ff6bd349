using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators;
using OptCluster.Search;

namespace OptCluster.Algorithms.Saga;

/// <summary>
/// <see cref="Temperature"/> is the initial temperature, as a share of the standard deviation of the island's first scores.
/// </summary>
[GenerateSerializer, Immutable, Alias("saga.blueprint")]
internal sealed record SagaBlueprint(
    int Population,
    int Digits,
    double Crossover,
    double Mutation,
    double Cooling,
    double Temperature) : IslandBlueprint
{
    public override string Kind => "saga";

    public override Island Build(AlgorithmContext context) => new SagaIsland(this, context);
}

/// <summary>
/// A generation is as many matings as there are members. Each child or mutant replaces its own parent if it passes the
/// Metropolis test.
/// </summary>
internal sealed class SagaIsland(SagaBlueprint settings, AlgorithmContext context) : Island
{
    private readonly State state = context.State(() => new State
    {
        Members = context.Problem.NewPopulation(settings.Population),
    });

    private readonly Rng random = context.Random;
    private readonly DecimalCode code = new(context.Problem.Space, settings.Digits);
    private readonly Offspring offspring = new(context.Problem, settings.Population);
    private readonly int[] mates = new int[settings.Population];

    public override Population Members => state.Members;

    public override async ValueTask Populate(IEvaluator evaluator)
    {
        for (var member = 0; member < Members.Count; member++)
        {
            code.Sample(random, Members.GenesOf(member));
        }

        await evaluator.Evaluate(Members);
        state.Temperature = settings.Temperature * DeviationOfCosts();
    }

    public override ValueTask Receive(Order order, IEvaluator evaluator)
    {
        if (order.Immigrants is { Count: > 0 } best)
        {
            Members.Set(Members.Worst(), best, 0);
        }

        // Every exchange cools the island, even one that brings no point.
        if (order.Immigrants is not null)
        {
            state.Temperature *= settings.Cooling;
        }

        return ValueTask.CompletedTask;
    }

    public override async ValueTask Step(IEvaluator evaluator)
    {
        // Nobody mates twice in a round, so a round's children can be scored as one batch.
        for (var left = Members.Count; left > 0; left -= Members.Count / 2)
        {
            var pairs = Math.Min(left, Members.Count / 2);
            random.Permute(mates);
            Cross(pairs);
            await Anneal(evaluator);
            Mutate(pairs);
            await Anneal(evaluator);
        }
    }

    private void Cross(int pairs)
    {
        for (var pair = 0; pair < pairs; pair++)
        {
            if (code.Length > 1 && random.Chance(settings.Crossover))
            {
                var one = offspring.Add(Members, mates[2 * pair]);
                var other = offspring.Add(Members, mates[(2 * pair) + 1]);
                code.Cross(one, other, cut: 1 + random.Next(code.Length - 1));
            }
        }
    }

    private void Mutate(int pairs)
    {
        foreach (var member in mates.AsSpan(0, 2 * pairs))
        {
            if (random.Chance(settings.Mutation))
            {
                code.Mutate(offspring.Add(Members, member), position: random.Next(code.Length), step: 1 + random.Next(9));
            }
        }
    }

    private async ValueTask Anneal(IEvaluator evaluator)
    {
        await offspring.Evaluate(evaluator);
        var worstFeasible = Merit.WorstFeasible(Members);
        for (var child = 0; child < offspring.Count; child++)
        {
            var parent = offspring.ParentOf(child);
            var parentFitness = Members.FitnessOf(parent);
            var childFitness = offspring.Points.FitnessOf(child);
            if (Metropolis.Accepts(parentFitness, childFitness, worstFeasible, state.Temperature, random))
            {
                Members.Set(parent, offspring.Points, child);
            }
        }

        offspring.Clear();
    }

    private double DeviationOfCosts()
    {
        var worstFeasible = Merit.WorstFeasible(Members);
        var costs = Enumerable.Range(0, Members.Count)
            .Select(member => Merit.Cost(Members.FitnessOf(member), worstFeasible))
            .Where(double.IsFinite)
            .ToList();
        var mean = costs.DefaultIfEmpty().Average();
        var deviation = Math.Sqrt(costs.Select(cost => (cost - mean) * (cost - mean)).DefaultIfEmpty().Average());
        return double.IsFinite(deviation) ? deviation : 0;
    }

    [GenerateSerializer, Alias("saga.island")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public required Population Members { get; init; }

        [Id(1)]
        public double Temperature { get; set; }
    }
}
