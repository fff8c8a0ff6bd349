using OptCluster.Grains.Islands;
using OptCluster.Search;
using Orleans.Concurrency;

namespace OptCluster.Grains.Silos;

[GrainType("silo"), Reentrant, PinnedPlacement]
internal sealed class SiloGrain(LocalSilo silo, IslandRouter router, GrainOptions options) : Grain, ISiloGrain
{
    public Task<SiloInfo> Describe() => Task.FromResult(silo.Describe());

    public Task Open(JobTicket ticket, IslandOpening[] islands)
    {
        if (silo.IsLeaving)
        {
            throw new SiloUnavailableException($"The silo {silo.Address.Endpoint} is leaving.");
        }

        return router.Open(ticket, islands);
    }

    public async Task<Report[]?> RunOrders(OrderBatch batch)
    {
        var reports = router.Deliver(batch);
        return await reports.EndsWithin(options.OrderWait) ? await reports : null;
    }

    public Task<IslandProgress[]> Peek(JobTicket ticket) => Task.FromResult(router.Peek(ticket));

    public Task Store(JobTicket ticket, IslandStoring[] islands) => router.Store(ticket, islands);

    public Task Release(JobTicket ticket, bool jobHasStopped) => silo.Release(ticket, jobHasStopped);
}
