namespace OptCluster.Grains;

/// <summary>How each kind of grain is keyed.</summary>
internal static class GrainLookup
{
    public static IJobGrain Job(this IGrainFactory grains, string job) => grains.GetGrain<IJobGrain>(job);

    public static IJobSourceGrain JobSource(this IGrainFactory grains, string job) => grains.GetGrain<IJobSourceGrain>(job);

    public static IJobIndexGrain JobIndex(this IGrainFactory grains) => grains.GetGrain<IJobIndexGrain>(0);

    public static IIslandGrain Island(this IGrainFactory grains, string job, int island) =>
        grains.GetGrain<IIslandGrain>(island, job);

    public static IQueueGrain Queue(this IGrainFactory grains, string job) => grains.GetGrain<IQueueGrain>(job);

    public static ISiloGrain Silo(this IGrainFactory grains, SiloAddress silo) =>
        grains.GetGrain<ISiloGrain>(silo.ToParsableString());
}
