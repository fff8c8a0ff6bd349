using OptCluster.Model;

namespace OptCluster.Search;

/// <summary>What an island's order shows about how far the job's answer can be trusted. It feeds no decision.</summary>
/// <param name="FeasibleAfter">If the order found the island's first feasible point, the parts that it spent before that.</param>
/// <param name="Arrivals">Of all the island's orders so far.</param>
/// <param name="Tried">The points that the order scored, by their <see cref="PointNumbers"/>; null in a large space.</param>
/// <param name="HasThinned">Whether the island has dropped a point from its front for lack of room.</param>
[GenerateSerializer, Immutable, Alias("testimony")]
internal sealed record Testimony(long? FeasibleAfter, Arrival[] Arrivals, ulong[]? Tried, bool HasThinned);

/// <summary>Watches the points that an island scores. Most batches improve nothing, and cost it a few comparisons.</summary>
internal sealed class Witness
{
    private readonly BestKeeper keeper;
    private readonly FreshStarts starts;
    private readonly int partsPerEvaluation;
    private readonly PointNumbers? numbers;
    private readonly ulong[] tried;
    private readonly double[] bestOfStart;
    private readonly Func<double>? findSpot;
    private bool awaitsFeasible;
    private long? feasibleAfter;

    public Witness(Problem problem, BestKeeper keeper, FreshStarts starts)
    {
        this.keeper = keeper;
        this.starts = starts;
        partsPerEvaluation = problem.PartsPerEvaluation;
        numbers = PointNumbers.For(problem);
        tried = numbers?.NewSet() ?? [];

        // Without a real, points that nearly agree are the same point, and their objectives show that.
        var spots = problem.Space.Kinds.Contains(VariableKind.Real) ? new Spots(problem.Space) : null;
        bestOfStart = new double[spots is null ? 0 : problem.Space.Dimensions];
        findSpot = spots is null ? null : () => spots.Of(bestOfStart);
    }

    public Testimony Testimony => new(feasibleAfter, starts.Arrivals, numbers is null ? null : [.. tried], keeper.HasThinned);

    private bool HasFeasible => keeper.Members.Count > 0 && keeper.Members.FitnessOf(0).IsFeasible;

    public void BeginOrder()
    {
        awaitsFeasible = !HasFeasible;
        feasibleAfter = null;
        Array.Clear(tried);
    }

    /// <summary>Notes scored points, once the keeper has been offered them.</summary>
    /// <param name="points">Holds the points.</param>
    /// <param name="start">The first of them.</param>
    /// <param name="count">How many there are.</param>
    /// <param name="partsBefore">What the order had spent before them.</param>
    /// <param name="improved">Whether the keeper took any.</param>
    public void See(Population points, int start, int count, long partsBefore, bool improved)
    {
        if (awaitsFeasible && improved && HasFeasible)
        {
            var before = 0;
            while (!points.FitnessOf(start + before).IsFeasible)
            {
                before++;
            }

            awaitsFeasible = false;
            feasibleAfter = partsBefore + ((long)before * partsPerEvaluation);
        }

        // A start that holds the island's best point can gain only when the island does.
        if (starts.IsUnderWay && (improved || keeper.Standing.Beats(starts.Best)))
        {
            ShowToStart(points, start, count);
        }
    }

    /// <summary>Notes which points of a small space were really scored, and not cut off by the time limit.</summary>
    public void TickOff(Population points, int start, ScoringBatch batch)
    {
        for (var point = 0; numbers is not null && point < batch.Count; point++)
        {
            if (!batch.WasSkipped(point))
            {
                numbers.Add(tried, points.GenesOf(start + point));
            }
        }
    }

    private void ShowToStart(Population points, int start, int count)
    {
        var best = -1;
        for (var point = start; point < start + count; point++)
        {
            best = starts.See(points.FitnessOf(point)) ? point : best;
        }

        if (best >= 0 && findSpot is not null)
        {
            points.GenesOf(best).CopyTo(bestOfStart);
            starts.FindSpot = findSpot;
        }
    }
}
