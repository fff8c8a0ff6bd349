using OptCluster.Grains.Evaluations;

namespace OptCluster.Grains.Coordinator;

/// <summary>
/// Notices the loss of a silo that runs an attempt's program or plugin. Such a worker calls the job's queue, and the
/// coordinator does not call it, so no failed call would show the loss.
/// </summary>
internal sealed class WorkerWatch(JobRecord record)
{
    private readonly HashSet<SiloAddress> watched = record.SoleWorker is { } sole ? [sole] : [];

    public static bool IsWorker(SiloInfo silo) => ProgramHooks.RunsCode(silo) && !silo.IsLeaving;

    public void Include(IEnumerable<SiloInfo> silos)
    {
        if (record is { RunsCode: true, SoleWorker: null })
        {
            watched.UnionWith(silos.Where(IsWorker).Select(silo => silo.Silo));
        }
    }

    public SiloAddress[] Lost(SiloAddress[] active) => [.. watched.Except(active)];
}
