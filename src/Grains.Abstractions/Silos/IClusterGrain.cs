namespace OptCluster.Grains;

/// <summary>Tells a client, which has no view of the membership, what the cluster consists of.</summary>
[Alias("cluster")]
internal interface IClusterGrain : IGrainWithIntegerKey
{
    [Alias("silos")]
    Task<SiloInfo[]> Silos();
}
