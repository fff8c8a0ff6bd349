using OptCluster.Search;

namespace OptCluster.Operators.Restarts;

/// <summary>The evaluations and generations that an island can expect before its round ends, to plan its schedule by.</summary>
[GenerateSerializer, Immutable, Alias("pace")]
internal sealed record Pace(long Evaluations, long Generations) : Payload
{
    /// <summary>Whether a new round begins with this order.</summary>
    [Id(0)]
    public bool StartsRound { get; init; }

    /// <summary>Whether the round is nearly over, so that only refining the best point is still worthwhile.</summary>
    [Id(1)]
    public bool IsClosing { get; init; }
}

/// <summary>The limits that a job had at its start, either of which may be absent, and the length of its first round.</summary>
internal readonly record struct Horizon(long? Evaluations, long? Generations, long FirstRound)
{
    // Far beyond any real run, and low enough to be doubled and added without overflow.
    private const long LongestRound = 1L << 56;

    /// <summary>
    /// The length of the first round for a job with no budget: about what its generations will take, if those are limited, and
    /// otherwise a short round.
    /// </summary>
    public static long Guess(StopRules stop, int dimensions) => stop.Generations is { } generations
        ? Math.Min(generations, 1_000_000) * 200
        : 1_000L * Math.Clamp(dimensions, 5, 100);

    /// <summary>
    /// A round of the wanted length, after so many evaluations and generations. If it would leave too little for the next
    /// round, which is twice as long, it runs to the horizon instead.
    /// </summary>
    public Pace RoundFrom(long evaluations, long generations, long wanted)
    {
        var left = Evaluations - evaluations;
        wanted = Math.Clamp(wanted, 1, LongestRound);
        var length = left > 0 && left < 3 * wanted ? left.Value : wanted;
        var generationsLeft = Generations > generations ? Generations.Value - generations : LongestRound;
        return new Pace(length, generationsLeft);
    }
}

/// <summary>
/// Cuts a run into rounds that double in length, so that a method with a schedule works without knowing when it will be stopped.
/// </summary>
internal sealed class Rounds(Horizon horizon, AlgorithmContext context)
{
    private readonly State state = context.State(() => new State());

    /// <summary>The evaluations in the whole of this round.</summary>
    public long Length => state.Length;

    /// <summary>What is left of the round, after starting the next if it is over.</summary>
    public Pace Advance(EpochPlan plan)
    {
        var isOver = plan.Evaluations >= state.LastEvaluation || plan.Generations >= state.LastGeneration;
        if (isOver)
        {
            var wanted = state.Length == 0 ? horizon.FirstRound : 2 * state.Length;
            var round = horizon.RoundFrom(plan.Evaluations, plan.Generations, wanted);
            state.Length = round.Evaluations;
            state.LastEvaluation = plan.Evaluations + round.Evaluations;
            state.LastGeneration = plan.Generations + round.Generations;
        }

        return new Pace(state.LastEvaluation - plan.Evaluations, state.LastGeneration - plan.Generations)
        {
            StartsRound = isOver,
        };
    }

    [GenerateSerializer, Alias("rounds")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public long Length { get; set; }

        [Id(1)]
        public long LastEvaluation { get; set; }

        [Id(2)]
        public long LastGeneration { get; set; }
    }
}
