using OptCluster.Search;
using Orleans.Concurrency;

namespace OptCluster.Grains;

/// <summary>
/// Holds one subpopulation, swarm or lattice region, and its checkpoints. It is keyed by its index and its job's id.
/// </summary>
[Alias("island-grain")]
internal interface IIslandGrain : IGrainWithIntegerCompoundKey
{
    /// <summary>
    /// Builds the island on that silo, afresh or from a checkpoint. False means that the grain is on its way there:
    /// ask again.
    /// </summary>
    [Alias("open"), ResponseTimeout("00:05:00")]
    Task<bool> Open(JobTicket ticket, IslandOpening opening, SiloAddress silo);

    /// <summary>
    /// Carries out an order. Null means that it is still under way: repeating the order waits for the same report.
    /// </summary>
    [Alias("obey"), AlwaysInterleave]
    Task<Report?> RunOrder(int attempt, Assignment assignment);

    [Alias("store"), ResponseTimeout("00:05:00")]
    Task Store(IslandStoring storing);

    [Alias("erase")]
    Task Erase();
}
