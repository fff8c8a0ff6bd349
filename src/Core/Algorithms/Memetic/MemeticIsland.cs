using OptCluster.Model;
using OptCluster.Operators;
using OptCluster.Search;

namespace OptCluster.Algorithms.Memetic;

/// <param name="Population">How many points are scored at once.</param>
/// <param name="Horizon">The island's own budget, if it has one.</param>
[GenerateSerializer, Immutable, Alias("memetic.blueprint")]
internal sealed record MemeticBlueprint(int Population, long? Horizon = null) : IslandBlueprint
{
    public override string Kind => "memetic";

    public override Island Build(AlgorithmContext context) => new MemeticIsland(this, context);
}

/// <summary>
/// Makes one annealing run after another, each as long as all the earlier ones together, and keeps an elite of the
/// results. Runs start alternately from a random point and, at a lower temperature, from a child of two of the elite.
/// </summary>
internal sealed class MemeticIsland(MemeticBlueprint settings, AlgorithmContext context) : Island
{
    private const int EliteSize = 6;
    private const double HeatForChildren = 0.6;

    // The length of the first run, in evaluations for each move that a point has. A job without a horizon may stop at
    // any time, so it needs an early result.
    private const int SweepsWithoutHorizon = 30;
    private const int SweepsWithHorizon = 300;

    private readonly State state = context.State(() => new State { Elite = context.Problem.NewPopulation(0) });
    private readonly Annealer annealer = new(settings.Population, context);
    private readonly MixedVariation variation = new(context.Problem.Space, context.Random);
    private readonly Population starts = context.Problem.NewPopulation(settings.Population);

    public override Population Members => state.Elite;

    public override bool SetsImmigrantsAside => true;

    public override async ValueTask Populate(IEvaluator evaluator)
    {
        var breeds = state.Runs % 2 == 1 && Members.Count > 0;
        state.Runs++;
        if (breeds)
        {
            context.FreshStarts.End();
            Breed();
            await evaluator.Evaluate(starts);
        }
        else
        {
            context.FreshStarts.Begin();
            await starts.Scatter(context, evaluator);
        }

        annealer.Begin(starts, starts.Best(), PlanRun(), breeds ? HeatForChildren : 1);
    }

    /// <summary>The user's starting points, which the first run sets out from.</summary>
    public override void Adopt(Population newcomers)
    {
        for (var newcomer = 0; newcomer < newcomers.Count; newcomer++)
        {
            annealer.MoveIfBest(newcomers, newcomer);
            Admit(newcomers, newcomer);
        }
    }

    /// <summary>Only the latest immigrant is kept, since the earlier ones are mostly steps on the way to it.</summary>
    public override ValueTask Receive(Order order, IEvaluator evaluator)
    {
        if (order.Immigrants is { Count: > 0 } immigrants)
        {
            state.Immigrant = immigrants.Pick(immigrants.Best());
        }

        return ValueTask.CompletedTask;
    }

    public override ValueTask Step(IEvaluator evaluator)
    {
        if (!annealer.IsFinished)
        {
            return annealer.Step(evaluator);
        }

        if (annealer.Best.Count > 0)
        {
            Admit(annealer.Best, 0);
        }

        if (state.Immigrant is { Count: > 0 } immigrant)
        {
            Admit(immigrant, 0);
        }

        return Populate(evaluator);
    }

    /// <summary>
    /// Returns the next run's length, less the batch that chose its start. If the run would leave too little of the
    /// horizon for another as long, it takes all that is left.
    /// </summary>
    private long PlanRun()
    {
        var sweeps = settings.Horizon is null ? SweepsWithoutHorizon : SweepsWithHorizon;
        var first = (long)Math.Max(sweeps * Annealer.CountMoves(context.Problem.Space), 50.0 * settings.Population);
        var length = Math.Max(first, state.Planned);
        if (settings.Horizon - state.Planned is { } left && left > 0 && left < 2 * length)
        {
            length = left;
        }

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

    /// <summary>Adds a point to the elite, unless a member has the same fitness. A full elite then drops its worst.</summary>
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
