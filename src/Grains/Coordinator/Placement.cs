namespace OptCluster.Grains.Coordinator;

/// <summary>
/// Deals a job's islands to silos in proportion to their threads, by Sainte-Laguë's rule. A job starts where the jobs
/// of lower rank would have left off if they were of its size, so that many small jobs are spread in proportion too.
/// </summary>
internal sealed class Placement
{
    private readonly SiloInfo[] silos;
    private readonly int[] counts;

    public Placement(SiloInfo[] silos, int rank, int islands)
    {
        this.silos = silos;
        counts = new int[silos.Length];
        var threads = silos.Sum(silo => silo.Threads);
        var dealtToLowerRanks = (long)rank * islands % threads;
        for (var i = 0; i < dealtToLowerRanks; i++)
        {
            Take();
        }
    }

    /// <summary>The silo for one more island.</summary>
    public SiloInfo Take()
    {
        var least = Enumerable.Range(0, silos.Length).MinBy(silo => (counts[silo] + 0.5) / silos[silo].Threads);
        counts[least]++;
        return silos[least];
    }

    public void GiveBack(SiloInfo silo) => counts[Array.IndexOf(silos, silo)]--;
}
