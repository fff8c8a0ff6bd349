using OptCluster.Grains.Diagnostics;
using OptCluster.Search;
using Orleans.Runtime.Placement;

namespace OptCluster.Grains.Islands;

/// <summary>Passes each call that a coordinator makes to this silo on to the islands that it is for.</summary>
internal sealed class IslandRouter(
    IGrainFactory grains,
    ILocalSiloDetails silo,
    SiloAttempts attempts,
    IEnumerable<IJobHooks> hooks)
{
    // Enough to show how a silo's islands differ, without a span for each of a thousand.
    private const int TracedIslands = 8;
    private const int StorageCallsAtOnce = 16;
    private const int MostTriesToOpen = 100;

    private static readonly TimeSpan MoveDelay = TimeSpan.FromMilliseconds(50);

    public Task Open(JobTicket ticket, IslandOpening[] islands) =>
        ForEach(attempts.Enter(ticket), islands, opening => OpenHere(ticket, opening));

    /// <summary>The reports, in the order of the batch, however long they take.</summary>
    public Task<Report[]> Deliver(OrderBatch batch)
    {
        var siloAttempt = attempts.Of(batch.Ticket);
        return siloAttempt.StartOnce(batch.Assignments[0].Epoch, () => RunOrders(siloAttempt, batch));
    }

    public IslandProgress[] Peek(JobTicket ticket)
    {
        if (attempts.Find(ticket) is not { } siloAttempt)
        {
            return [];
        }

        return [.. siloAttempt.Islands.Values.Select(island => island.Peek()).OfType<IslandProgress>()];
    }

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

    /// <summary>An island's grain that is on another silo starts to move here when asked to open, and is asked again.</summary>
    private async Task OpenHere(JobTicket ticket, IslandOpening opening)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, silo.SiloAddress);
        var island = grains.Island(ticket.Job, opening.Island);
        var tries = 0;
        while (!await island.Open(ticket, opening, silo.SiloAddress))
        {
            tries++;
            if (tries >= MostTriesToOpen)
            {
                throw new TimeoutException($"Island {opening.Island} has not moved.");
            }

            await Task.Delay(MoveDelay);
        }
    }

    private async Task<Report[]> RunOrders(SiloAttempt siloAttempt, OrderBatch batch)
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
    }

    /// <summary>Sends an order as a grain call, and repeats the call for as long as the order is under way.</summary>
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
