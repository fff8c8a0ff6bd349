using System.Collections.Concurrent;
using OptCluster.Running;
using OptCluster.Search;

namespace OptCluster.Grains.Islands;

/// <summary>One attempt's part of this silo: its open islands, its share of the threads and its latest batch of orders.</summary>
internal sealed class SiloAttempt(JobTicket ticket, ComputePool share) : IDisposable
{
    private readonly Lock gate = new();
    private readonly CancellationTokenSource ending = new();
    private (long Epoch, Task<Report[]> Reports)? latest;

    public JobTicket Ticket { get; } = ticket;

    public ComputePool Share { get; } = share;

    public ConcurrentDictionary<int, ResidentIsland> Islands { get; } = new();

    public CancellationToken Ended => ending.Token;

    /// <summary>Starts an epoch's orders, unless they have been started already.</summary>
    public Task<Report[]> StartOnce(long epoch, Func<Task<Report[]>> start)
    {
        lock (gate)
        {
            if (latest is not { } batch || batch.Epoch < epoch)
            {
                batch = (epoch, start());
                latest = batch;
            }

            if (batch.Epoch != epoch)
            {
                throw new OrleansException($"Epoch {epoch} is over.");
            }

            return batch.Reports;
        }
    }

    /// <summary>Abandons the orders under way. The token stays usable, since they notice only at their next generation.</summary>
    public void Dispose() => ending.Cancel();
}
