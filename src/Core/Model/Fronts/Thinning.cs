namespace OptCluster.Model.Fronts;

/// <summary>How a front with too many points picks the one to lose.</summary>
internal enum ThinningRule
{
    /// <summary>The point that adds least: by hypervolume for two objectives, and by shifted distance for more.</summary>
    Contribution = 0,

    /// <summary>The point without which the mean distance between nearest neighbours is greatest.</summary>
    MeanDistance = 1,
}

/// <summary>
/// A set of points, none of which dominates another, that can find its weakest point. Whatever it caches, the answer
/// depends only on the points and their order. Of two that tie, the later is the weaker.
/// </summary>
internal abstract class Thinning(int objectives)
{
    /// <summary>For reading only: add and remove points through this class, so that its cache stays valid.</summary>
    public ObjectiveColumns Points { get; } = new(objectives);

    public static Thinning By(ThinningRule rule, int objectives) =>
        rule == ThinningRule.MeanDistance ? new MeanDistanceThinning(objectives)
        : objectives == 2 ? new AreaThinning()
        : new ShiftedDistanceThinning(objectives);

    /// <summary>Makes room for so many points, so that nothing is allocated later.</summary>
    public virtual void Reserve(int points) => Points.Reserve(points);

    public virtual void Add(ReadOnlySpan<double> point) => Points.Add(point);

    /// <summary>Removes a point by moving the last one into its place.</summary>
    public virtual void RemoveAt(int point) => Points.RemoveAt(point);

    public void Clear()
    {
        Points.Clear();
        ClearCache();
    }

    /// <summary>The index of the point to remove. The set must hold at least two.</summary>
    public abstract int Weakest();

    protected abstract void ClearCache();
}
