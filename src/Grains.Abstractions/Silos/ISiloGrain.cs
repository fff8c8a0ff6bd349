using OptCluster.Search;

namespace OptCluster.Grains;

/// <summary>
/// The way in to one silo, on which it is pinned and by whose address it is keyed. A coordinator makes one call here for all of
/// its islands on that silo, so its traffic grows with silos rather than with islands.
/// </summary>
[Alias("silo")]
internal interface ISiloGrain : IGrainWithStringKey
{
    [Alias("describe"), ResponseTimeout("00:00:03")]
    Task<SiloInfo> Describe();

    [Alias("open"), ResponseTimeout("00:05:00")]
    Task Open(JobTicket ticket, [Immutable] IslandOpening[] islands);

    /// <summary>Null means that some orders are still under way: repeating the batch waits for the same reports.</summary>
    [Alias("obey")]
    Task<Report[]?> RunOrders(OrderBatch batch);

    [Alias("peek"), ResponseTimeout("00:00:03")]
    Task<IslandProgress[]> Peek(JobTicket ticket);

    [Alias("store"), ResponseTimeout("00:05:00")]
    Task Store(JobTicket ticket, [Immutable] IslandStoring[] islands);

    /// <summary>
    /// Abandons the work of this attempt and of earlier ones.
    /// If the job has stopped, the silo lets go of the job itself too.
    /// </summary>
    [Alias("release"), ResponseTimeout("00:00:03")]
    Task Release(JobTicket ticket, bool jobHasStopped);
}
