using OptCluster.Model;

namespace OptCluster.Search;

/// <summary>
/// Scores candidates within an order's budget, and remembers the best of them. Candidates past the budget or the time
/// limit are marked failed without being counted. So a generation always runs to its end, and no algorithm needs to
/// watch the budget.
/// </summary>
internal interface IEvaluator
{
    /// <summary>Whether the budget or the time has run out.</summary>
    bool IsSpent { get; }

    /// <summary>
    /// Scores a range of members in place, and returns how many were really scored. Their genes must be within bounds. If the
    /// problem has an <see cref="IRepair"/>, their real genes may be moved first.
    /// </summary>
    ValueTask<int> Evaluate(Population candidates, int start, int count);

    ValueTask<int> Evaluate(Population candidates) => Evaluate(candidates, 0, candidates.Count);

    /// <summary>Scores members exactly where they are, for a method that learns from the differences between them.</summary>
    ValueTask<int> Probe(Population candidates, int start, int count);

    /// <summary>
    /// Pays for scoring that the island does itself. One evaluation is <see cref="Problem.PartsPerEvaluation"/> parts.
    /// False means that the budget ran out first: whatever was left is spent, and the work must not be used.
    /// </summary>
    bool TryCharge(int parts);

    /// <summary>Offers a point that the island has scored itself, and paid for, as one of the best.</summary>
    void Offer(Population scored, int member);
}
