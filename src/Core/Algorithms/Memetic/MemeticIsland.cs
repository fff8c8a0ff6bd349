using OptCluster.Model;
using OptCluster.Operators;
using OptCluster.Search;

namespace OptCluster.Algorithms.Memetic;

/// <summary><see cref="Population"/> is how many points are scored at once. <see cref="Horizon"/> is the island's own budget, if it has one.</summary>
[GenerateSerializer, Immutable, Alias("memetic.blueprint")]
internal sealed record MemeticBlueprint(int Population, long? Horizon = null) : IslandBlueprint
{
    public override string Kind => "memetic";

    public override Island Build(AlgorithmContext context) => new MemeticIsland(this, context);
}

/// <summary>
/// Anneals one start after another, each run as long as all the earlier ones, and keeps an elite of the results. Runs start by turns
/// from a random point, and at a lower temperature from a child of two of the elite.
/// </summary>
internal sealed class MemeticIsland(MemeticBlueprint settings, AlgorithmContext context) : Island
{
    private const int EliteSize = 6;
    private const double HeatForChildren = 0.6;

    // The length of a first run, in evaluations for each move that a point has. With a horizon there is no need to be early.
    private const int SweepsWithoutHorizon = 30;
    private const int SweepsWithHorizon = 300;

    private readonly State state = context.State(() => new State { Elite = context.Problem.NewPopulation(0) });
    private readonly Annealer annealer = new(settings.Population, context);
    private readonly MixedVariation variation = new(context.Problem.Space, context.Random);
    private readonly Population starts = context.Problem.NewPopulation(settings.Population);

    public override Population Members => state.Elite;

    public override async ValueTask Populate(IEvaluator evaluator)
    {
        var breeds = state.Runs++ % 2 == 1 && Members.Count > 0;
        if (breeds)
        {
            Breed();
            await evaluator.Evaluate(starts);
        }
        else
        {
            await starts.Scatter(context, evaluator);
        }

        annealer.Begin(starts, starts.Best(), PlanRun(), breeds ? HeatForChildren : 1);
    }

    /// <summary>The user's starting points, which the first run sets out from.</summary>
    public override void Adopt(Population newcomers)
    {
        for (var newcomer = 0; newcomer < newcomers.Count; newcomer++)
        {
            annealer.Visit(newcomers, newcomer);
            Admit(newcomers, newcomer);
        }
    }

    /// <summary>Only the latest immigrant is kept, since the earlier ones are mostly steps on the way to it.</summary>
    public override ValueTask Receive(Order order, IEvaluator evaluator)
    {
        state.Immigrant = order.Immigrants is { Count: > 0 } immigrants ? immigrants.Pick(immigrants.Best()) : state.Immigrant;
        return ValueTask.CompletedTask;
    }

    public override ValueTask Step(IEvaluator evaluator)
    {
        if (!annealer.IsFinished)
        {
            return annealer.Step(evaluator);
        }

        foreach (var result in (ReadOnlySpan<Population?>)[annealer.Best, state.Immigrant])
        {
            if (result is { Count: > 0 })
            {
                Admit(result, 0);
            }
        }

        return Populate(evaluator);
    }

    /// <summary>A run that would leave too little of the horizon for a longer one takes all of it.</summary>
    private long PlanRun()
    {
        var sweeps = settings.Horizon is null ? SweepsWithoutHorizon : SweepsWithHorizon;
        var first = (long)Math.Max(sweeps * Annealer.CountMoves(context.Problem.Space), 50.0 * settings.Population);
        var length = Math.Max(first, state.Planned);
        length = settings.Horizon - state.Planned is { } left and > 0 && left < 2 * length ? left : length;
        state.Planned += length;
        return Math.Max(1, length - settings.Population);
    }

    private void Breed()
    {
        var random = context.Random;
        var first = Members.Best();
        var second = Members.Count > 1 ? random.NextExcept(Members.Count, first) : first;
        for (var child = 0; child < starts.Count; child++)
        {
            variation.Cross(Members.GenesOf(first), Members.GenesOf(second), starts.GenesOf(child));
        }
    }

    private void Admit(Population points, int point)
    {
        var fitness = points.FitnessOf(point);
        for (var member = 0; member < Members.Count; member++)
        {
            if (Members.FitnessOf(member) == fitness)
            {
                return;
            }
        }

        Members.Add(points, point);
        if (Members.Count > EliteSize)
        {
            Members.RemoveAt(Members.Worst());
        }
    }

    [GenerateSerializer, Alias("memetic.island")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public required Population Elite { get; init; }

        [Id(1)]
        public Population? Immigrant { get; set; }

        [Id(2)]
        public int Runs { get; set; }

        /// <summary>The evaluations of all the runs begun so far.</summary>
        [Id(3)]
        public long Planned { get; set; }
    }
}
