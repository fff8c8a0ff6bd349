namespace OptCluster.Search;

/// <summary>The threads on which islands compute, and which they share with other islands and other jobs.</summary>
internal interface IComputeThreads
{
    Task<T> Run<T>(Func<Task<T>> work);

    /// <summary>Whether running work should let waiting work have a turn.</summary>
    /// <param name="since">The timestamp at which its present turn began.</param>
    /// <param name="worked">The stopwatch ticks that its earlier turns took.</param>
    bool ShouldYield(long since, long worked);
}
