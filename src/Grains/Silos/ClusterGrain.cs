using Orleans.Concurrency;

namespace OptCluster.Grains.Silos;

[GrainType("cluster"), StatelessWorker]
internal sealed class ClusterGrain(SiloRoster roster) : Grain, IClusterGrain
{
    public Task<SiloInfo[]> Silos() => roster.Describe();
}
