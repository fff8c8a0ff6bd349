using System.Diagnostics;
using OptCluster.Grains.Diagnostics;
using Orleans.Storage;

namespace OptCluster.Grains.Coordinator;

/// <summary>
/// Makes one attempt at a job after another, each from the last committed checkpoint, until the job ends or is told to
/// stop. A new attempt is the one remedy for every fault of the cluster and for every change of silos. It runs on its
/// grain's scheduler.
/// </summary>
internal sealed class Supervisor : IDisposable
{
    // An embedded silo has no peer or server that might come back: what keeps failing there is its disk.
    private const int MostEmbeddedSetbacks = 8;

    /// <summary>How many times the wait after a setback doubles to reach <see cref="GrainOptions.RetryDelay"/>.</summary>
    private const int RetryDoublings = 5;

    private readonly JobStore store;
    private readonly CoordinatorServices services;
    private readonly Action deactivate;
    private readonly Probation probation;
    private readonly AttemptRunner runner;
    private readonly CancellationTokenSource stopping;
    private Attempt? attempt;

    /// <summary>Why the job has failed. The next round stores it, so that a failed write is retried like any other.</summary>
    private string? failure;

    /// <summary>How many times the job has been held up since it last made progress.</summary>
    private int setbacks;

    /// <summary>
    /// Starts at once. It calls <paramref name="deactivate"/> on finding that another activation has taken the job
    /// over.
    /// </summary>
    public Supervisor(JobStore store, CoordinatorServices services, Action deactivate)
    {
        this.store = store;
        this.services = services;
        this.deactivate = deactivate;
        probation = new Probation(store, services);
        runner = new AttemptRunner(store, probation, services);
        stopping = CancellationTokenSource.CreateLinkedTokenSource(services.Silo.Gone);
        Work = Supervise();
    }

    public Task Work { get; }

    public bool IsAtWork => !Work.IsCompleted;

    public bool HasGivenUp => services.Options.IsEmbedded && setbacks >= MostEmbeddedSetbacks;

    /// <summary>Why the job is not advancing, if it is not.</summary>
    public string? WaitReason { get; private set; }

    private bool MayGoOn => !stopping.IsCancellationRequested && !services.Silo.IsLeaving && !HasGivenUp;

    /// <summary>The job as the latest attempt has it, or null before the first.</summary>
    public async Task<JobView?> View()
    {
        if (HasGivenUp)
        {
            throw new JobException(JobError.Faulted, $"The run cannot go on; its last checkpoint is kept. {WaitReason}");
        }

        return attempt is null ? null : await attempt.Monitor.View();
    }

    /// <summary>
    /// Takes a checkpoint if the epoch under way ends within the grace, or else abandons that epoch.
    /// Returns how far the job had come.
    /// </summary>
    public async Task<JobView?> Stop(TimeSpan grace)
    {
        if (IsAtWork)
        {
            stopping.Cancel();
            attempt?.WindUp(grace);
            await Work;
        }

        return attempt is null ? null : await attempt.Monitor.FreshView();
    }

    public void Dispose()
    {
        if (IsAtWork)
        {
            stopping.Cancel();
            attempt?.WindUp(TimeSpan.Zero);
        }
    }

    private async Task Supervise()
    {
        // This outlives the call that started it, and is no part of that call's trace.
        Spans.StopTracing();
        RequestContext.Clear();
        services.Silo.Coordinated[store.Id] = true;
        await Task.Yield();
        while (MayGoOn)
        {
            if (await TryToFinish())
            {
                break;
            }
        }

        services.Silo.Coordinated.TryRemove(store.Id, out _);
        stopping.Dispose();
    }

    /// <summary>One round of supervision, with at most one attempt. Returns true if there is nothing more to do.</summary>
    private async Task<bool> TryToFinish()
    {
        try
        {
            if (failure is not null)
            {
                await store.Close(JobStatus.Failed, latest: null, failure);
            }

            if (await store.TryRead() is { IsRunning: true } record)
            {
                await MakeAttempt(record);
            }

            if (!store.IsRunning)
            {
                attempt = null;
                await store.AnnounceStop();
                return true;
            }
        }
        catch (JobException fault) when (failure is null)
        {
            services.Log.Failing(store.Id, fault.Message);
            failure = fault.Message;
        }
        catch (Exception fault) when (fault is JobException || ShowsTakeover(fault))
        {
            // Either the job's failure could not even be recorded, or the job is another activation's now.
            deactivate();
            return true;
        }
        catch (Exception fault)
        {
            await BackOff(fault.GetBaseException().Message);
        }

        return false;
    }

    /// <summary>In a cluster, a write that is refused as out of date means that another activation has written since.</summary>
    private bool ShowsTakeover(Exception fault) => fault is InconsistentStateException && !services.Options.IsEmbedded;

    private async Task MakeAttempt(JobRecord record)
    {
        if (!await probation.MayRun(record))
        {
            await WaitForTurn(record);
            return;
        }

        var silos = await services.Roster.Describe();
        if (record.RunsCode && !silos.Any(WorkerWatch.IsWorker))
        {
            await WaitForWorker(record, silos);
            return;
        }

        if (await runner.Begin(silos) is not { } begun)
        {
            await probation.End();
            await BackOff("No live silo can run it.");
            return;
        }

        attempt = begun;
        WaitReason = null;
        using (begun)
        {
            if (MayGoOn)
            {
                await Run(begun, silos);
            }
        }

        // The attempt has ended in good order, so a silo that is lost from now on is no strike against the job.
        await store.Update(begun.Ticket.Attempt, old => old.WithoutWatchedSilos());
    }

    private async Task Run(Attempt begun, SiloInfo[] silos)
    {
        try
        {
            await runner.Run(begun, silos);
        }
        finally
        {
            // On an embedded silo only a commit is progress, since only a commit shows that the disk works.
            if (begun.HasCommitted || (begun.HasAdvanced && !services.Options.IsEmbedded))
            {
                setbacks = 0;
            }
        }
    }

    /// <summary>Waits while another suspect has its turn on probation.</summary>
    private async Task WaitForTurn(JobRecord record)
    {
        // This job's last orders may have days to run, and could bring down the silo of the suspect whose turn it is.
        await services.Roster.Release(services.Roster.Active, record.Ticket, jobHasStopped: false);
        await BackOff(
            "Silos were lost while it ran. It waits for its turn to run apart from the other jobs that may be to blame.");
    }

    /// <summary>Waits outside any attempt, since time in which none of the job's code runs must not clear its strikes.</summary>
    private async Task WaitForWorker(JobRecord record, SiloInfo[] silos)
    {
        var answering = silos.Select(silo => silo.Silo);
        await services.Roster.Release(answering, record.Ticket, jobHasStopped: false);
        await probation.End();

        // Nothing of the job runs any more, so only a silo that is already silent may have been crashed by it.
        SiloAddress[] silent = [.. store.Last.WatchedSilos.Except(answering)];
        await store.Update(
            record.Attempt,
            old => old.WatchedSilos.Length == silent.Length ? old : old with { WatchedSilos = silent });
        await BackOff("No live silo may run its program or plugin. It waits for one with --allow-code.");
    }

    /// <summary>Counts a setback, reports its cause if that is new, and waits before the next round.</summary>
    private async Task BackOff(string cause)
    {
        if (cause != WaitReason)
        {
            ReportSetback(cause);
        }

        WaitReason = cause;
        var doublingsLeft = Math.Max(0, RetryDoublings - setbacks);
        setbacks++;
        var delay = services.Options.RetryDelay / (1 << doublingsLeft);
        await Task.Delay(delay, services.Time, stopping.Token).EndsWithin(Timeout.InfiniteTimeSpan);
    }

    private void ReportSetback(string cause)
    {
        var record = store.IsRunning ? store.Last : null;
        using var span = record is null ? null : Spans.OfJob("job.setback", record.Ticket, record.TraceParent);
        span?.SetStatus(ActivityStatusCode.Error, cause);
        services.Log.HeldUp(store.Id, cause);
    }
}
