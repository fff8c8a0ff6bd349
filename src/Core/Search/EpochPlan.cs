using OptCluster.Model;

namespace OptCluster.Search;

/// <summary>What a coordination knows between two epochs, and where it writes its decisions.</summary>
internal sealed class EpochPlan(SearchSpec spec, Ledger ledger)
{
    // About 50 ms of a cheap formula, which hides an epoch's messages.
    private const long GenesPerFreeEpoch = 20_000_000;
    private const long ShortestFreeEpoch = 1_000;

    private readonly List<Order> orders = [];

    public bool IsFirst => ledger.Epoch == 0;

    /// <summary>The last epoch's reports, in island order.</summary>
    public IReadOnlyList<Report> Reports => ledger.LastReports;

    /// <summary>Every island founded so far, by index.</summary>
    public IReadOnlyList<IslandRecord> Islands => ledger.Islands;

    /// <summary>The job's best point, or its front. To send it, send a clone.</summary>
    public Population Best => ledger.Best;

    public long Evaluations => ledger.Evaluations;

    public long Generations => ledger.Generations;

    /// <summary>The loop cuts orders down to this; a coordination needs it only to know whether an order will run to its end.</summary>
    public long GenerationsLeft => (spec.Stop.Generations ?? long.MaxValue) - Generations;

    /// <summary>Likewise, for a coordination whose last epoch must be of a certain kind.</summary>
    public long EvaluationsLeft => (spec.Stop.Evaluations ?? long.MaxValue) - Evaluations;

    /// <summary>
    /// The evaluations to ask of an island where nothing else sets the length of an epoch. It starts small, so that the history
    /// shows the early progress, and grows until messages cost nothing. For a program it is one, which buys one generation.
    /// </summary>
    public long FreeEpochCost
    {
        get
        {
            var islands = Math.Max(1, Islands.Count);
            var longest = Math.Max(ShortestFreeEpoch, GenesPerFreeEpoch / (spec.Problem.Space.Dimensions + 20));
            var cost = spec.Problem.IsExpensive ? 1 : Math.Clamp(Evaluations / 8 / islands, ShortestFreeEpoch, longest);
            return Math.Clamp((spec.Stop.Stall ?? long.MaxValue) / 4 / islands, 1, cost);
        }
    }

    internal List<Order> Orders => orders;

    /// <summary>Exchanges that fall on multiples of their interval make a run that is extended by generations equal one that never stopped.</summary>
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
