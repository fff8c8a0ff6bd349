namespace OptCluster.Evaluations;

/// <summary>
/// One job's work on one evaluator, and the visits that carry it to and from the job's queue. A slow evaluation is fetched alone, by a
/// slot that is free. Fast ones are fetched a few milliseconds' worth at a time, into a stock from which any slot may take.
/// </summary>
internal sealed class WorkerQueueClient(string worker, int slots, Func<WorkerSync, Task<WorkerSyncReply>> syncWithQueue, Action workArrived, TimeProvider time) : IDisposable
{
    private const double BatchSeconds = 0.004;
    private const int LargestBatch = 256;

    // Stock that has waited this long is behind a slow evaluation, and goes back for other evaluators to take. Results wait no longer.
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
    private long wakes = 1;
    private long wakesAnswered;
    private string? refusal;
    private bool isStopped;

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

    /// <summary>Blocks a slot while it fetches work, and gives it null if there is none. The source cancels the work once it is unwanted.</summary>
    public Work? Take(CancellationTokenSource cancellation) => TakeFromStock(cancellation) ?? Fetch(cancellation).GetAwaiter().GetResult();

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

    public void Refuse(string cause)
    {
        lock (gate)
        {
            refusal ??= cause;
            stock.Clear();
        }
    }

    /// <summary>Sends the results so far, for a slot that will not be back soon. It never throws.</summary>
    public Task Report() => InTurn(() => finished.Count > 0 ? Sync(wanted: 0) : Task.CompletedTask);

    /// <summary>Keeps the queue informed while the slots are busy or idle. Ends when the feed is stopped or the job seems to be over.</summary>
    public async Task KeepInTouch()
    {
        using var timer = new PeriodicTimer(LongestHold, time);
        while (!isStopped && await timer.WaitForNextTickAsync().ConfigureAwait(false))
        {
            await InTurn(() => IsSyncDue() ? Sync(wanted: 0) : Task.CompletedTask).ConfigureAwait(false);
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

    /// <summary>The last visit, once every slot has left.</summary>
    public Task Depart() => InTurn(() => Sync(wanted: 0));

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
            // Another slot's visit may have brought enough, or found the queue empty, while this one waited its turn.
            work = TakeFromStock(cancellation);
            if (work is null && MayHaveWork)
            {
                await Sync((int)Math.Clamp(BatchSeconds / typicalSeconds, 1, LargestBatch)).ConfigureAwait(false);
                work = TakeFromStock(cancellation);
            }
        }).ConfigureAwait(false);
        return work;
    }

    private bool IsSyncDue()
    {
        lock (gate)
        {
            var isDue = Since(lastSync) >= (stock.Count + finished.Count > 0 && lastAnswer >= lastSync ? LongestHold : Heartbeat);
            if (isDue)
            {
                stock.Clear();
            }

            return isDue;
        }
    }

    /// <summary>Visits never overlap, or an older list of what is held could arrive after a newer one.</summary>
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
            (lastSync, wakesBefore) = (time.GetTimestamp(), wakes);
            Work[] held = [.. running.Where(each => !each.Value.IsCancellationRequested).Select(each => each.Key), .. stock];
            sync = new WorkerSync(worker, slots, wanted, [.. finished], held) { Refusal = refusal, IsLast = isStopped };
        }

        var reply = await TrySync(sync).ConfigureAwait(false);
        lock (gate)
        {
            (wakes, wakesAnswered) = (wakes + (reply is { HasMore: true } ? 1 : 0), wakesBefore);
            if (reply is not null)
            {
                Accept(sync, reply);
            }

            isStopped |= reply?.IsOver ?? Since(lastAnswer) > LongestOutage;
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
            // The queue is moving to another silo. The results are kept for the next heartbeat, and running work goes on.
            return null;
        }
    }

    private void Accept(WorkerSync sync, WorkerSyncReply reply)
    {
        lastAnswer = time.GetTimestamp();
        finished.RemoveRange(0, sync.Finished.Length);
        if (reply.Unwanted.Length > 0)
        {
            Cancel(reply.Unwanted.Contains);
        }

        // Work that arrives after a stop goes back by being left out of the next visit.
        if (TakesWork)
        {
            Array.ForEach(reply.Work, stock.Enqueue);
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
