using OptCluster.Model;
using OptCluster.Model.Fronts;

namespace OptCluster.Search;

/// <summary>An algorithm with its settings resolved for one job.</summary>
internal abstract class Algorithm
{
    /// <summary>About how many evaluations it asks for at once, over all its islands: the most slots that it can fill.</summary>
    public abstract int Width { get; }

    /// <summary>
    /// Whether an epoch adds the sum of its islands' generations to the job's count. Otherwise it adds the most that
    /// any one island ran.
    /// </summary>
    public virtual bool AddsGenerations => false;

    public abstract Coordination Coordinate(AlgorithmContext context);

    /// <summary>Whether the last epoch's reports show that it has gone through the whole space.</summary>
    public virtual bool HasTriedEveryPoint(IReadOnlyList<Report> reports) => false;

    /// <summary>How each island, and the job, keep their best in the given population.</summary>
    public virtual BestKeeper KeepBest(Problem problem, Population best) =>
        best.Layout.Objectives == 1 ? new BestPoint(best) : new ParetoArchive(best);
}
