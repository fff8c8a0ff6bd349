using OptCluster.Model;
using OptCluster.Operators;
using OptCluster.Search;

namespace OptCluster.Algorithms.Mpga;

[GenerateSerializer, Immutable, Alias("mpga.subpopulation.blueprint")]
internal sealed record SubpopulationBlueprint(
    int Size,
    int Capacity,
    BreedingRates Rates,
    double PooledShare,
    double ReportedShare,
    double RenewedShare) : IslandBlueprint
{
    public override string Kind => "mpga subpopulation";

    public override Island Build(AlgorithmContext context) => new Subpopulation(this, context);
}

/// <summary>Searches widely: it takes members from the pool, and random ones when its diversity falls.</summary>
internal sealed class Subpopulation(SubpopulationBlueprint settings, AlgorithmContext context) : Island
{
    private readonly MpgaState state = context.State(() => new MpgaState
    {
        Members = context.Problem.NewPopulation(settings.Size),
    });

    private readonly Breeder breeder = new(settings.Rates, settings.Capacity, context);
    private readonly Offspring newcomers = new(context.Problem, settings.Capacity);
    private readonly Ranking ranking = new();
    private readonly Merit merit = new();

    public override Population Members => state.Members;

    public override ValueTask Populate(IEvaluator evaluator) => Members.Scatter(context, evaluator);

    public override async ValueTask Receive(Order order, IEvaluator evaluator)
    {
        if (order.Payload is SubpopulationInput input)
        {
            DrawFrom(input.Pool);
            await Renew(input.Threshold, evaluator);
            TakeIn(order.Immigrants);
            await Resize(input.Size, evaluator);
        }
    }

    public override ValueTask Step(IEvaluator evaluator) => breeder.Breed(Members, evaluator);

    public override IslandOutput Send(Order order)
    {
        var leaderCount = SubpopulationReport.CountOf(settings.ReportedShare, Members.Count);
        var leaders = Members.Pick(ranking.Of(Members)[..leaderCount]);
        Fitness[] fitnesses = [.. Enumerable.Range(0, Members.Count).Select(Members.FitnessOf)];
        return new IslandOutput(Payload: new SubpopulationReport(leaders, fitnesses));
    }

    /// <summary>The worst members, but never the best one.</summary>
    private ReadOnlySpan<int> Worst(int count) => ranking.Of(Members)[^Math.Min(count, Members.Count - 1)..];

    private void DrawFrom(Population pool)
    {
        foreach (var member in Worst(SubpopulationReport.CountOf(settings.PooledShare, Members.Count)))
        {
            Members.Set(member, pool, context.Random.Next(pool.Count));
        }
    }

    private ValueTask Renew(double threshold, IEvaluator evaluator)
    {
        var diversity = Breeder.Diversity(merit.Of(Members));
        var share = diversity < threshold ? settings.RenewedShare * (threshold - diversity) / threshold : 0;
        foreach (var member in Worst((int)(share * Members.Count)))
        {
            context.Problem.Space.Sample(context.Random, newcomers.Add(Members, member));
        }

        return SettleNewcomers(evaluator);
    }

    private void TakeIn(Population? migrants)
    {
        if (migrants is null)
        {
            return;
        }

        var places = Worst(migrants.Count);
        for (var i = 0; i < places.Length; i++)
        {
            Members.Set(places[i], migrants, i);
        }
    }

    /// <summary>Drops the worst members, or adds random ones.</summary>
    private ValueTask Resize(int size, IEvaluator evaluator)
    {
        while (Members.Count > size)
        {
            Members.RemoveAt(Members.Worst());
        }

        while (Members.Count < size)
        {
            Members.Add(Members, 0);
            context.Problem.Space.Sample(context.Random, newcomers.Add(Members, Members.Count - 1));
        }

        return SettleNewcomers(evaluator);
    }

    private async ValueTask SettleNewcomers(IEvaluator evaluator)
    {
        await newcomers.Evaluate(evaluator);
        newcomers.ReplaceParents(Members);
    }
}

[GenerateSerializer, Alias("mpga.island")]
internal sealed class MpgaState : AlgorithmState
{
    [Id(0)]
    public required Population Members { get; init; }
}
