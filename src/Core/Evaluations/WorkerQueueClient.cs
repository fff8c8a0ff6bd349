namespace OptCluster.Evaluations;

/// <summary>
/// A worker's connection to one job's queue: it fetches work for the slots, and sends their results back. Both travel in one
/// message, a <see cref="WorkerSync"/>. Slow evaluations are fetched one at a time, each by a slot that is free. Fast ones are
/// fetched a few milliseconds' worth at a time, into a stock from which any slot may take.
/// </summary>
/// <param name="workArrived">Called when idle slots should look for work again.</param>
internal sealed class WorkerQueueClient(
    string worker,
    int slots,
    Func<WorkerSync, Task<WorkerSyncReply>> syncWithQueue,
    Action workArrived,
    TimeProvider time) : IDisposable
{
    private const double BatchSeconds = 0.004;
    private const int LargestBatch = 256;

    // Stock that has waited this long is stuck behind a slow evaluation, so it is given back for other workers to take.
    // Finished results are sent at the same interval, as long as the queue answers.
    private static readonly TimeSpan LongestHold = TimeSpan.FromMilliseconds(25);
    private static readonly TimeSpan Heartbeat = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan LongestSync = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan LongestOutage = TimeSpan.FromMinutes(2);

    private readonly Lock gate = new();
    private readonly SemaphoreSlim oneSync = new(1);
    private readonly Queue<Work> stock = [];
    private readonly Dictionary<Work, CancellationTokenSource> running = new(ReferenceEqualityComparer.Instance);
    private readonly List<JournalEntry> finished = [];
    private double typicalSeconds = 1;
    private long lastSync = time.GetTimestamp();
    private long lastAnswer = time.GetTimestamp();
    private string? refusal;
    private bool isStopped;

    // The queue may have work while there are more wakes than answered ones. These are counts and not a flag, so that a wake
    // which comes during a sync is not cleared by that sync's reply, which may be older. A new client starts awake.
    private long wakes = 1;
    private long wakesAnswered;

    public bool MayHaveWork
    {
        get
        {
            lock (gate)
            {
                return TakesWork && (stock.Count > 0 || wakes > wakesAnswered);
            }
        }
    }

    private bool TakesWork => !isStopped && refusal is null;

    public void Wake()
    {
        lock (gate)
        {
            wakes++;
        }

        workArrived();
    }

    /// <summary>Blocks a slot while it fetches work. Returns null if there is none.</summary>
    /// <param name="cancellation">Is cancelled if the queue stops wanting the work.</param>
    public Work? Take(CancellationTokenSource cancellation) =>
        TakeFromStock(cancellation) ?? Fetch(cancellation).GetAwaiter().GetResult();

    /// <summary>Without an outcome, the work goes back to the queue.</summary>
    public void Finish(Work work, Outcome? outcome)
    {
        lock (gate)
        {
            running.Remove(work);
            if (outcome is not null)
            {
                finished.Add(new JournalEntry(work, outcome));
                typicalSeconds = (typicalSeconds + outcome.Seconds) / 2;
            }
        }
    }

    /// <summary>Takes no more work, and tells the queue at the next sync why this worker cannot run the job.</summary>
    public void Refuse(string cause)
    {
        lock (gate)
        {
            refusal ??= cause;
            stock.Clear();
        }
    }

    /// <summary>Sends the results so far, for a slot that will not be back soon. It never throws.</summary>
    public Task SendResults() => InTurn(() => finished.Count > 0 ? Sync(wanted: 0) : Task.CompletedTask);

    /// <summary>Syncs whenever the slots have not done so for a while. Ends once the client is stopped.</summary>
    public async Task SendHeartbeats()
    {
        using var timer = new PeriodicTimer(LongestHold, time);
        while (!isStopped && await timer.WaitForNextTickAsync().ConfigureAwait(false))
        {
            await InTurn(SyncIfDue).ConfigureAwait(false);
        }
    }

    /// <summary>Takes no more work, and cancels what runs.</summary>
    public void Stop()
    {
        lock (gate)
        {
            isStopped = true;
            Cancel(_ => true);
        }
    }

    /// <summary>The last sync, once every slot has left.</summary>
    public Task Disconnect() => InTurn(() => Sync(wanted: 0));

    public void Dispose() => oneSync.Dispose();

    private TimeSpan Since(long timestamp) => time.GetElapsedTime(timestamp);

    private Work? TakeFromStock(CancellationTokenSource cancellation)
    {
        lock (gate)
        {
            if (!TakesWork || !stock.TryDequeue(out var work))
            {
                return null;
            }

            running[work] = cancellation;
            return work;
        }
    }

    private async Task<Work?> Fetch(CancellationTokenSource cancellation)
    {
        Work? work = null;
        await InTurn(async () =>
        {
            // Another slot's sync may have brought enough, or found the queue empty, while this one waited its turn.
            work = TakeFromStock(cancellation);
            if (work is null && MayHaveWork)
            {
                var wanted = (int)Math.Clamp(BatchSeconds / typicalSeconds, 1, LargestBatch);
                await Sync(wanted).ConfigureAwait(false);
                work = TakeFromStock(cancellation);
            }
        }).ConfigureAwait(false);
        return work;
    }

    private Task SyncIfDue()
    {
        lock (gate)
        {
            // A queue that did not answer the last sync is tried again only at the slower pace.
            var isHolding = stock.Count + finished.Count > 0;
            var wasAnswered = lastAnswer >= lastSync;
            var interval = isHolding && wasAnswered ? LongestHold : Heartbeat;
            if (Since(lastSync) < interval)
            {
                return Task.CompletedTask;
            }

            // Work that a sync does not list goes back to the queue.
            stock.Clear();
        }

        return Sync(wanted: 0);
    }

    /// <summary>Syncs never overlap, or an older list of what is held could arrive after a newer one.</summary>
    private async Task InTurn(Func<Task> action)
    {
        await oneSync.WaitAsync().ConfigureAwait(false);
        try
        {
            await action().ConfigureAwait(false);
        }
        finally
        {
            oneSync.Release();
        }
    }

    private async Task Sync(int wanted)
    {
        WorkerSync sync;
        long wakesBefore;
        lock (gate)
        {
            lastSync = time.GetTimestamp();
            wakesBefore = wakes;
            var stillRunning = running.Where(each => !each.Value.IsCancellationRequested).Select(each => each.Key);
            sync = new WorkerSync(worker, slots, wanted, [.. finished], [.. stillRunning, .. stock])
            {
                Refusal = refusal,
                IsLast = isStopped,
            };
        }

        var reply = await TrySync(sync).ConfigureAwait(false);
        lock (gate)
        {
            // A failed sync answers the wakes too, or the slots would retry without a pause. The queue wakes them again.
            wakesAnswered = wakesBefore;
            if (reply is not null)
            {
                Accept(sync, reply);
            }
            else if (Since(lastAnswer) > LongestOutage)
            {
                isStopped = true;
            }
        }

        if (MayHaveWork)
        {
            workArrived();
        }
    }

    private async Task<WorkerSyncReply?> TrySync(WorkerSync sync)
    {
        try
        {
            return await syncWithQueue(sync).WaitAsync(LongestSync, time).ConfigureAwait(false);
        }
        catch (Exception)
        {
            // The queue may be moving to another silo. Results are kept for the next heartbeat, and running work goes on.
            return null;
        }
    }

    private void Accept(WorkerSync sync, WorkerSyncReply reply)
    {
        lastAnswer = time.GetTimestamp();
        finished.RemoveRange(0, sync.Finished.Length);
        if (reply.HasMore)
        {
            wakes++;
        }

        if (reply.Unwanted.Length > 0)
        {
            Cancel(reply.Unwanted.Contains);
        }

        // Work that arrives after a stop goes back by being left out of the next sync.
        if (TakesWork)
        {
            Array.ForEach(reply.Work, stock.Enqueue);
        }

        if (reply.IsOver)
        {
            isStopped = true;
        }
    }

    private void Cancel(Func<Work, bool> isUnwanted)
    {
        var kept = stock.Where(work => !isUnwanted(work)).ToList();
        stock.Clear();
        kept.ForEach(stock.Enqueue);
        foreach (var (_, cancellation) in running.Where(each => isUnwanted(each.Key)))
        {
            // A plugin's callbacks must not run under this lock.
            _ = cancellation.CancelAsync();
        }
    }
}
