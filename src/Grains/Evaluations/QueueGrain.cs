using System.Data.Common;
using OptCluster.Evaluations;
using OptCluster.Grains.Diagnostics;
using OptCluster.Grains.Silos;
using Orleans.Concurrency;

namespace OptCluster.Grains.Evaluations;

/// <summary>A shell around a job's queue. It stores nothing but the journal: after a loss, islands ask again and evaluators say what they hold.</summary>
[GrainType("evaluation-queue"), Reentrant]
internal sealed class QueueGrain : Grain, IQueueGrain
{
    private readonly SiloRoster roster;
    private readonly SqlJournal journal;
    private readonly EvaluationQueue queue;
    private readonly Dictionary<SiloAddress, bool> runsCode = [];
    private JobTicket? ticket;
    private IGrainTimer? pulse;
    private Task surveying = Task.CompletedTask;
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
        this.ticket = this.ticket?.Attempt > ticket.Attempt ? this.ticket : ticket;
        pulse ??= this.RegisterGrainTimer(Beat, new GrainTimerCreationOptions(TimeSpan.Zero, EvaluationQueue.Pulse) { Interleave = true });
        return queue.Evaluate(request);
    }

    public Task<WorkReply> Withdraw(WorkRequest request, bool willReturn) => queue.Withdraw(request, willReturn);

    /// <summary>A silo that probation bars may finish what it holds, but gets nothing more.</summary>
    public Task<WorkerSyncReply> Sync(WorkerSync sync) =>
        Task.FromResult(MayUse(sync.Worker) ? queue.Sync(sync) : queue.Sync(sync with { Wanted = 0 }) with { HasMore = false });

    /// <summary>Until an island has asked for something, results may be a late silo's for a job that has been deleted.</summary>
    public Task Flush() => ticket is null || isErased ? Task.CompletedTask : flushing = queue.Flush();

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

    private bool MayUse(string worker) => (ticket?.SoleWorker ?? worker) == worker;

    private void Wake(IGrainFactory grains, string worker)
    {
        if (ticket is not null && MayUse(worker))
        {
            grains.GetGrain<IWorkerGrain>(worker).Wake(ticket).Ignore();
        }
    }

    /// <summary>Waits for nothing, so that neither a silent silo nor a stalled database holds up the other's part.</summary>
    private Task Beat()
    {
        Spans.StopTracing();
        surveying = surveying.IsCompleted ? Survey() : surveying;
        SetLiveWorkers();
        var isIdle = queue.IsOver && flushing.IsCompletedSuccessfully;
        if (flushing.IsCompleted)
        {
            // A write that fails is tried again, and stops the job's next checkpoint.
            Flush().Ignore();
        }

        if (isIdle)
        {
            DeactivateOnIdle();
        }

        return Task.CompletedTask;
    }

    private async Task Survey()
    {
        foreach (var silo in await roster.Describe(roster.Active.Where(silo => !runsCode.ContainsKey(silo))))
        {
            runsCode[silo.Silo] = ProgramHooks.RunsCode(silo);
        }

        SetLiveWorkers();
    }

    /// <summary>A silo that has not described itself yet is counted in, so that it keeps whatever it holds.</summary>
    private void SetLiveWorkers() => queue.SetLiveWorkers([.. roster.Active.Where(silo => runsCode.GetValueOrDefault(silo, true)).Select(silo => silo.ToParsableString())]);
}
