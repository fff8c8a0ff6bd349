using OptCluster.Grains.Diagnostics;
using OptCluster.Search;
using Orleans.Runtime.Placement;

namespace OptCluster.Grains.Islands;

/// <summary>Takes what a coordinator sends to this silo in one call to each of the island grains that it is for.</summary>
internal sealed class IslandCourier(IGrainFactory grains, ILocalSiloDetails silo, Tenancies tenancies, IEnumerable<IJobHooks> hooks)
{
    // Enough to show how a silo's islands differ, without a span for each of a thousand.
    private const int TracedIslands = 8;
    private const int StorageCallsAtOnce = 16;
    private const int MostLooksForMovingIsland = 100;

    private static readonly TimeSpan MoveDelay = TimeSpan.FromMilliseconds(50);

    public Task Open(JobTicket ticket, IslandOpening[] islands) => ForEach(tenancies.Enter(ticket), islands, async opening =>
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, silo.SiloAddress);
        for (var looks = 1; !await grains.Island(ticket.Job, opening.Island).Open(ticket, opening, silo.SiloAddress); looks++)
        {
            await (looks < MostLooksForMovingIsland ? Task.Delay(MoveDelay) : throw new TimeoutException($"Island {opening.Island} has not moved."));
        }
    });

    /// <summary>The reports, in the order of the batch, however long they take.</summary>
    public Task<Report[]> Deliver(OrderBatch batch)
    {
        var tenancy = tenancies.Of(batch.Ticket);
        return tenancy.Once(batch.Assignments[0].Epoch, async () =>
        {
            var reports = new Task<Report>[batch.Assignments.Length];
            for (var i = 0; i < reports.Length; i++)
            {
                TraceOnlyTheFirst(i);
                var assignment = batch.Assignments[i];
                reports[i] = batch.AreBrief && tenancy.Islands.TryGetValue(assignment.Island, out var island)
                    ? island.Obey(assignment)
                    : Send(tenancy, assignment);
            }

            await Waiting.AllSucceed(reports);
            return Array.ConvertAll(reports, report => report.Result);
        });
    }

    public IslandProgress[] Peek(JobTicket ticket) =>
        [.. tenancies.Find(ticket)?.Islands.Values.Select(island => island.Peek()).OfType<IslandProgress>() ?? []];

    public async Task Store(JobTicket ticket, IslandStoring[] islands)
    {
        await Task.WhenAll(hooks.Select(hook => hook.PrepareCheckpoint(ticket)));
        await ForEach(tenancies.Of(ticket), islands, storing => grains.Island(ticket.Job, storing.Island).Store(storing));
    }

    private static Task ForEach<T>(Tenancy tenancy, T[] islands, Func<T, Task> call)
    {
        var limits = new ParallelOptions { MaxDegreeOfParallelism = StorageCallsAtOnce, CancellationToken = tenancy.Ended };
        return Parallel.ForAsync(0, islands.Length, limits, async (position, _) =>
        {
            TraceOnlyTheFirst(position);
            await call(islands[position]);
        });
    }

    private static void TraceOnlyTheFirst(int position)
    {
        if (position >= TracedIslands)
        {
            Spans.StopTracing();
        }
    }

    private async Task<Report> Send(Tenancy tenancy, Assignment assignment)
    {
        var island = grains.Island(tenancy.Ticket.Job, assignment.Island);
        while (true)
        {
            if (await island.Obey(tenancy.Ticket.Attempt, assignment) is { } report)
            {
                return report;
            }

            tenancy.Ended.ThrowIfCancellationRequested();
            Spans.StopTracing();
        }
    }
}
