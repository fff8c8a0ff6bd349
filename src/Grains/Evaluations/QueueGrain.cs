using System.Data.Common;
using OptCluster.Evaluations;
using OptCluster.Grains.Diagnostics;
using OptCluster.Grains.Silos;
using Orleans.Concurrency;

namespace OptCluster.Grains.Evaluations;

/// <summary>
/// Hosts a job's <see cref="EvaluationQueue"/>. It stores nothing but the journal: if it is lost, the islands ask again
/// and the workers report what they hold.
/// </summary>
[GrainType("evaluation-queue"), Reentrant]
internal sealed class QueueGrain : Grain, IQueueGrain
{
    private readonly SiloRoster roster;
    private readonly SqlJournal journal;
    private readonly EvaluationQueue queue;
    private readonly Dictionary<SiloAddress, bool> runsCode = [];

    /// <summary>The ticket of the latest attempt whose islands have asked for an evaluation.</summary>
    private JobTicket? latestTicket;

    private IGrainTimer? timer;
    private Task describing = Task.CompletedTask;
    private Task flushing = Task.CompletedTask;
    private bool isErased;

    public QueueGrain(SiloRoster roster, DbDataSource database, TimeProvider time)
    {
        this.roster = roster;
        journal = new SqlJournal(database, this.GetPrimaryKeyString());
        queue = new EvaluationQueue(journal, time);
        var grains = GrainFactory;
        queue.WorkAwaits += worker => Wake(grains, worker);
    }

    public Task<WorkReply?> Evaluate(JobTicket ticket, WorkRequest request)
    {
        if (latestTicket is null || ticket.Attempt >= latestTicket.Attempt)
        {
            latestTicket = ticket;
        }

        timer ??= this.RegisterGrainTimer(
            OnTimer,
            new GrainTimerCreationOptions(TimeSpan.Zero, EvaluationQueue.Pulse) { Interleave = true });
        return queue.Evaluate(request);
    }

    public Task<WorkReply> Withdraw(WorkRequest request, bool willReturn) => queue.Withdraw(request, willReturn);

    /// <summary>While the job is on probation, any worker but its sole one may finish what it holds, and gets no more.</summary>
    public Task<WorkerSyncReply> Sync(WorkerSync sync)
    {
        if (MayUse(sync.Worker))
        {
            return Task.FromResult(queue.Sync(sync));
        }

        var reply = queue.Sync(sync with { Wanted = 0 });
        return Task.FromResult(reply with { HasMore = false });
    }

    public Task Flush()
    {
        // Until an island has asked for something, any results may be late ones for a job that has been deleted.
        if (latestTicket is null || isErased)
        {
            return Task.CompletedTask;
        }

        flushing = queue.Flush();
        return flushing;
    }

    public async Task<JournalEntry[]> Read(Work? after, int most)
    {
        await Flush();
        return [.. await journal.Read(after, most)];
    }

    public async Task Erase()
    {
        isErased = true;
        DeactivateOnIdle();
        await flushing.EndsWithin(Timeout.InfiniteTimeSpan);
        await journal.Erase();
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) => Flush();

    private bool MayUse(string worker) => latestTicket?.SoleWorker is not { } sole || sole == worker;

    private void Wake(IGrainFactory grains, string worker)
    {
        if (latestTicket is not null && MayUse(worker))
        {
            grains.GetGrain<IWorkerGrain>(worker).Wake(latestTicket).Ignore();
        }
    }

    /// <summary>
    /// Refreshes the list of workers, and flushes the journal. It awaits neither, so that a silent silo does not hold
    /// up the journal, nor a stalled database the list.
    /// </summary>
    private Task OnTimer()
    {
        Spans.StopTracing();
        if (describing.IsCompleted)
        {
            describing = DescribeNewSilos();
        }

        SetLiveWorkers();
        var isIdle = queue.IsOver && flushing.IsCompletedSuccessfully;
        if (flushing.IsCompleted)
        {
            // A write that fails is tried again, and until one succeeds the job can take no checkpoint.
            Flush().Ignore();
        }

        if (isIdle)
        {
            DeactivateOnIdle();
        }

        return Task.CompletedTask;
    }

    private async Task DescribeNewSilos()
    {
        var unknown = roster.Active.Where(silo => !runsCode.ContainsKey(silo));
        foreach (var silo in await roster.Describe(unknown))
        {
            runsCode[silo.Silo] = ProgramHooks.RunsCode(silo);
        }

        SetLiveWorkers();
    }

    /// <summary>A silo that has not described itself yet is counted in, so that it keeps whatever it holds.</summary>
    private void SetLiveWorkers()
    {
        var workers = roster.Active.Where(silo => runsCode.GetValueOrDefault(silo, defaultValue: true));
        queue.SetLiveWorkers([.. workers.Select(silo => silo.ToParsableString())]);
    }
}
