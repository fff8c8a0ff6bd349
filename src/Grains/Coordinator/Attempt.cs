using OptCluster.Grains.Diagnostics;
using OptCluster.Running;
using OptCluster.Search;

namespace OptCluster.Grains.Coordinator;

/// <summary>
/// A job's run from one checkpoint on one set of silos. It alternates epochs and checkpoints until the job ends, a
/// fault occurs, or it is wound up.
/// </summary>
internal sealed class Attempt : IDisposable
{
    private readonly JobStore store;
    private readonly CoordinatorServices services;
    private readonly EpochLoop loop;
    private readonly AttemptIslands islands;
    private readonly EpochDriver driver;
    private readonly ComputePool share;
    private readonly Pacer checkpoints;
    private readonly CancellationTokenSource abandon;
    private readonly long began;
    private long commits;
    private bool isOver;
    private volatile bool isWindingUp;

    private Attempt(Job job, EpochLoop loop, SiloInfo[] hosts, JobStore store, CoordinatorServices services)
    {
        Ticket = store.Last.Ticket;
        this.loop = loop;
        this.store = store;
        this.services = services;
        islands = new AttemptIslands(store.Last, hosts, services);
        driver = new EpochDriver(job, loop, islands, store.Last, services);
        Monitor = new AttemptMonitor(job, loop, driver, islands, store, services.Time);
        share = services.Pool.NewShare();
        checkpoints = new Pacer(services.Options.CheckpointInterval, services.Options.CheckpointShare, services.Time);
        abandon = CancellationTokenSource.CreateLinkedTokenSource(services.Silo.Gone);
        began = services.Time.GetTimestamp();
    }

    public JobTicket Ticket { get; }

    public AttemptMonitor Monitor { get; }

    public TimeSpan Age => services.Time.GetElapsedTime(began);

    public bool HasAdvanced => driver.Epochs > 0;

    public bool HasCommitted => commits > 0;

    public static async Task<Attempt> Begin(Job job, SiloInfo[] hosts, JobStore store, CoordinatorServices services)
    {
        var checkpoint = store.Last.Checkpoint;
        EpochLoop loop;
        try
        {
            loop = await services.Pool.NewShare().Run(() =>
                checkpoint is null ? EpochLoop.Start(job.Spec) : EpochLoop.Restore(job.Spec, checkpoint.Ledger));
        }
        catch (Exception fault) when (Faults.IsOwn(fault))
        {
            throw Faults.Blame(checkpoint is null ? "The algorithm" : "Reading the checkpoint", fault);
        }

        services.Log.AttemptStarted(store.Id, store.Last.Attempt, loop.Ledger.Epoch, hosts.Length);
        return new Attempt(job, loop, hosts, store, services);
    }

    public async Task Run()
    {
        var abandoned = abandon.Token;
        try
        {
            do
            {
                // The wait itself is cancelled, since every compute thread may be too busy with a long generation to notice.
                await share.Run(() => AdvanceToCheckpoint(abandoned)).WaitAsync(abandoned);
                await TakeCheckpoint();
            }
            while (loop.StopReason is null && !isWindingUp);
        }
        catch (OperationCanceledException) when (abandoned.IsCancellationRequested)
        {
            // The abandoned epoch is replayed by the next attempt.
        }
    }

    /// <summary>
    /// Ends the attempt with a checkpoint after the epoch under way, or without one if that epoch outlasts the grace.
    /// </summary>
    public void WindUp(TimeSpan grace)
    {
        isWindingUp = true;
        if (isOver || grace == Timeout.InfiniteTimeSpan)
        {
            return;
        }

        if (grace == TimeSpan.Zero)
        {
            abandon.Cancel();
        }
        else
        {
            abandon.CancelAfter(grace);
        }
    }

    public void Dispose()
    {
        isOver = true;
        abandon.Dispose();
    }

    private async Task<long> AdvanceToCheckpoint(CancellationToken abandoned)
    {
        while (await driver.Advance(abandoned))
        {
            if (isWindingUp || checkpoints.IsDue)
            {
                break;
            }
        }

        return driver.Epochs;
    }

    /// <summary>
    /// The islands store their states beside their committed ones,
    /// and then one write of the job's record commits them all.
    /// </summary>
    private async Task TakeCheckpoint()
    {
        var start = services.Time.GetTimestamp();
        var ledger = loop.Ledger;
        var isLast = loop.StopReason is not null || isWindingUp;
        var isTraced = isLast || Spans.IsSampled(commits + 1);
        using var span = isTraced ? Spans.OfJob("job.checkpoint", Ticket, store.Last.TraceParent) : null;
        span?.SetTag(Spans.EpochTag, ledger.Epoch);

        // The count is stored first, so that a delete also finds the islands of a checkpoint that was never committed.
        var count = ledger.Islands.Count;
        await store.Update(Ticket.Attempt, old => old.IslandsStored < count ? old with { IslandsStored = count } : old);

        var storing = islands.Store(ledger.Islands);
        var saving = share.Run(Save);
        await Task.WhenAll(storing, saving);
        var (checkpoint, view) = await saving;

        // This write is the commit.
        await store.Update(Ticket.Attempt, old => old with
        {
            Checkpoint = checkpoint,
            View = view,
            Strikes = 0,
            WatchedSilos = isLast ? [] : old.WatchedSilos,
        });
        commits++;
        await islands.AfterCommit(ledger.Islands);

        var cost = checkpoints.Done(start);
        services.Metrics.Checkpoint(Ticket.Job, cost);
        services.Log.Committed(Ticket.Job, ledger.Epoch, storing.Result);
    }

    private (Checkpoint Checkpoint, JobView View) Save()
    {
        try
        {
            return (new Checkpoint(loop.Save(), islands.Marks), Monitor.ViewBetweenEpochs());
        }
        catch (Exception fault) when (Faults.IsOwn(fault))
        {
            throw Faults.Blame("Saving the job", fault);
        }
    }
}
