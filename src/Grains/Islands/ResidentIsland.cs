using System.Diagnostics;
using OptCluster.Grains.Diagnostics;
using OptCluster.Running;
using OptCluster.Search;

namespace OptCluster.Grains.Islands;

/// <summary>An island in memory for one attempt. It takes each order once, in sequence, from any thread.</summary>
internal sealed class ResidentIsland(int index, HeadStart host, SiloAttempt siloAttempt)
{
    private readonly Lock gate = new();
    private (long Epoch, Task<Report> Report)? latest;

    public int Index { get; } = index;

    public SiloAttempt Attempt { get; } = siloAttempt;

    /// <summary>Starts the order. Given the same order again, it returns the same report.</summary>
    public Task<Report> RunOrder(Assignment assignment)
    {
        lock (gate)
        {
            // A new order starts only after the one before it has succeeded.
            if (latest is not { } order || (order.Epoch < assignment.Epoch && order.Report.IsCompletedSuccessfully))
            {
                order = (assignment.Epoch, Run(assignment));
                latest = order;
            }

            if (order.Epoch != assignment.Epoch)
            {
                throw OutOfStep(assignment.Epoch);
            }

            return order.Report;
        }
    }

    public IslandProgress? Peek()
    {
        lock (gate)
        {
            if (latest is not { } order)
            {
                return null;
            }

            var progress = order.Report.IsCompletedSuccessfully
                ? host.Peek() with { Best = order.Report.Result.Best }
                : host.Peek();
            return new IslandProgress(Index, order.Epoch, progress);
        }
    }

    /// <summary>
    /// The island's state after that epoch, which must be the latest that it has run.
    /// The coordinator sends no order until it has the answer.
    /// </summary>
    public async Task<byte[]> Save(long epoch)
    {
        lock (gate)
        {
            if (latest is not { Report.IsCompletedSuccessfully: true } order || order.Epoch != epoch)
            {
                throw OutOfStep(epoch);
            }
        }

        try
        {
            return await host.Save();
        }
        catch (Exception fault) when (Faults.IsOwn(fault))
        {
            throw Faults.Blame($"Saving island {Index}", fault);
        }
    }

    private async Task<Report> Run(Assignment assignment)
    {
        using var span = Spans.Within("island.order")?.SetTag(Spans.IslandTag, Index).SetTag(Spans.EpochTag, assignment.Epoch);
        try
        {
            var report = await host.Run(assignment);
            span?.SetTag("optcluster.generations", report.Generations);
            return report;
        }
        catch (Exception fault) when (Faults.IsOwn(fault))
        {
            Attempt.Ended.ThrowIfCancellationRequested();
            span?.SetStatus(ActivityStatusCode.Error, fault.Message);
            throw Faults.Blame($"Island {Index}", fault);
        }
    }

    private OrleansException OutOfStep(long epoch) => new($"Island {Index} is not at epoch {epoch}.");
}
