namespace OptCluster.Search;

/// <summary>
/// Turns the reports of one epoch into the orders of the next. Whatever lasts from one call to the next lives in its
/// <see cref="AlgorithmState"/>: between any two calls it may be rebuilt from that alone.
/// </summary>
internal abstract class Coordination
{
    /// <summary>Plans an epoch; in the first, it adds the islands. Sending no order ends the job as converged.</summary>
    public abstract void Plan(EpochPlan plan);
}
