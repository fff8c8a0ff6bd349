using OptCluster.Grains.Diagnostics;
using OptCluster.Search;
using Orleans.Runtime.Placement;

namespace OptCluster.Grains.Islands;

/// <summary>Takes what a coordinator sends to this silo in one call to each of the island grains that it is for.</summary>
internal sealed class IslandRouter(IGrainFactory grains, ILocalSiloDetails silo, SiloAttempts attempts, IEnumerable<IJobHooks> hooks)
{
    // Enough to show how a silo's islands differ, without a span for each of a thousand.
    private const int TracedIslands = 8;
    private const int StorageCallsAtOnce = 16;
    private const int MostLooksForMovingIsland = 100;

    private static readonly TimeSpan MoveDelay = TimeSpan.FromMilliseconds(50);

    public Task Open(JobTicket ticket, IslandOpening[] islands) => ForEach(attempts.Enter(ticket), islands, async opening =>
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
        var siloAttempt = attempts.Of(batch.Ticket);
        return siloAttempt.Once(batch.Assignments[0].Epoch, async () =>
        {
            var reports = new Task<Report>[batch.Assignments.Length];
            for (var i = 0; i < reports.Length; i++)
            {
                TraceOnlyTheFirst(i);
                var assignment = batch.Assignments[i];
                reports[i] = batch.AreShort && siloAttempt.Islands.TryGetValue(assignment.Island, out var island)
                    ? island.RunOrder(assignment)
                    : Send(siloAttempt, assignment);
            }

            await Waiting.AllSucceed(reports);
            return Array.ConvertAll(reports, report => report.Result);
        });
    }

    public IslandProgress[] Peek(JobTicket ticket) =>
        [.. attempts.Find(ticket)?.Islands.Values.Select(island => island.Peek()).OfType<IslandProgress>() ?? []];

    public async Task Store(JobTicket ticket, IslandStoring[] islands)
    {
        await Task.WhenAll(hooks.Select(hook => hook.PrepareCheckpoint(ticket)));
        await ForEach(attempts.Of(ticket), islands, storing => grains.Island(ticket.Job, storing.Island).Store(storing));
    }

    private static Task ForEach<T>(SiloAttempt siloAttempt, T[] islands, Func<T, Task> call)
    {
        var limits = new ParallelOptions { MaxDegreeOfParallelism = StorageCallsAtOnce, CancellationToken = siloAttempt.Ended };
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

    private async Task<Report> Send(SiloAttempt siloAttempt, Assignment assignment)
    {
        var island = grains.Island(siloAttempt.Ticket.Job, assignment.Island);
        while (true)
        {
            if (await island.RunOrder(siloAttempt.Ticket.Attempt, assignment) is { } report)
            {
                return report;
            }

            siloAttempt.Ended.ThrowIfCancellationRequested();
            Spans.StopTracing();
        }
    }
}
