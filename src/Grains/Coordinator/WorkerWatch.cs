using OptCluster.Grains.Evaluations;

namespace OptCluster.Grains.Coordinator;

/// <summary>The silos that run an attempt's program or plugin. They call the job and not it them, so no failed call tells of their loss.</summary>
internal sealed class WorkerWatch(JobRecord record)
{
    private readonly HashSet<SiloAddress> watched = record.SoleEvaluator is { } sole ? [sole] : [];

    public static bool CanEvaluate(SiloInfo silo) => ProgramHooks.RunsCode(silo) && !silo.IsLeaving;

    public void Include(IEnumerable<SiloInfo> silos)
    {
        if (record is { RunsCode: true, SoleEvaluator: null })
        {
            watched.UnionWith(silos.Where(CanEvaluate).Select(silo => silo.Silo));
        }
    }

    public SiloAddress[] Lost(SiloAddress[] active) => [.. watched.Except(active)];
}
