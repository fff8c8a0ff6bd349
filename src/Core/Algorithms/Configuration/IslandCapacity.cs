using OptCluster.Input;
using OptCluster.Model;

namespace OptCluster.Algorithms.Configuration;

/// <summary>How many points each of a job's islands can hold within the limits.</summary>
internal static class IslandCapacity
{
    public static long For(Problem problem, int islands) =>
        Math.Min(Limits.IslandNumbers, Limits.JobNumbers / islands) / (problem.Space.Dimensions + problem.Layout.Width);

    /// <summary>The limit for a population that sizes itself: a quarter, to leave room for its trials and archive.</summary>
    public static long ToGrow(Problem problem, int islands) => For(problem, islands) / 4;
}
