using OptCluster.Model;

namespace OptCluster.Search;

/// <summary>What a coordination knows between two epochs, and where it writes its decisions.</summary>
internal sealed class EpochPlan(SearchSpec spec, Ledger ledger)
{
    // About 50 ms of a cheap formula, beside which an epoch's messages cost little.
    private const long GenesPerFreeEpoch = 20_000_000;
    private const long ShortestFreeEpoch = 1_000;

    private readonly List<Order> orders = [];

    public bool IsFirst => ledger.Epoch == 0;

    /// <summary>The last epoch's reports, in island order.</summary>
    public IReadOnlyList<Report> Reports => ledger.LastReports;

    /// <summary>Every island added so far, by index.</summary>
    public IReadOnlyList<IslandRecord> Islands => ledger.Islands;

    /// <summary>The job's best point, or its front. To send it, send a clone.</summary>
    public Population Best => ledger.Best;

    public long Evaluations => ledger.Evaluations;

    public long Generations => ledger.Generations;

    /// <summary>
    /// The loop itself cuts orders down to what is left. A coordination needs this only to know whether an order will
    /// run to its end.
    /// </summary>
    public long GenerationsLeft => (spec.Stop.Generations ?? long.MaxValue) - Generations;

    /// <summary>The evaluations left in the budget, for a coordination that plans a special last epoch.</summary>
    public long EvaluationsLeft => (spec.Stop.Evaluations ?? long.MaxValue) - Evaluations;

    /// <summary>
    /// The evaluations to ask of an island where nothing else sets the length of an epoch. It starts small, so that the
    /// history shows the early progress, and grows until messages cost next to nothing. For a program it is one, which
    /// an island rounds up to one generation.
    /// </summary>
    public long DefaultEpochCost
    {
        get
        {
            var islands = Math.Max(1, Islands.Count);
            var longest = Math.Max(ShortestFreeEpoch, GenesPerFreeEpoch / (spec.Problem.Space.Dimensions + 20));
            var cost = spec.Problem.IsExpensive ? 1 : Math.Clamp(Evaluations / 8 / islands, ShortestFreeEpoch, longest);

            // A stall is judged between epochs, so several epochs must fit into it.
            return Math.Clamp((spec.Stop.Stall ?? long.MaxValue) / 4 / islands, 1, cost);
        }
    }

    internal List<Order> Orders => orders;

    /// <summary>
    /// The generations until the job's count is next a multiple of the interval. If exchanges fall on those multiples,
    /// a run that was extended has them where an unbroken run would.
    /// </summary>
    public int GenerationsUntilMultipleOf(int interval) => interval - (int)(Generations % interval);

    /// <summary>Adds an island to the roster and returns its index, which is never used again.</summary>
    public int AddIsland(IslandBlueprint blueprint)
    {
        ledger.Islands.Add(new IslandRecord { Kind = blueprint.Kind, Part = blueprint.Part, Unbuilt = blueprint });
        return ledger.Islands.Count - 1;
    }

    /// <summary>Says that an island will get no more orders, so that its host can let it go.</summary>
    public void Retire(int island) => ledger.Islands[island].IsRetired = true;

    /// <summary>Sends at most one order to an island. One that gets none rests, and does not report.</summary>
    public void Send(Order order) => orders.Add(order);
}
