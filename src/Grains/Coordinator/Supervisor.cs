using System.Diagnostics;
using OptCluster.Grains.Diagnostics;
using Orleans.Storage;

namespace OptCluster.Grains.Coordinator;

/// <summary>
/// Makes one attempt at a job after another, each from the last committed checkpoint, until the job ends or is told to stop.
/// Every fault of the cluster has this one remedy, and so has every change of silos. It runs on its grain's scheduler.
/// </summary>
internal sealed class Supervisor : IDisposable
{
    // An embedded silo has no peer or server that might come back: what keeps failing there is its disk.
    private const int MostEmbeddedSetbacks = 8;

    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(500);

    private readonly JobStore store;
    private readonly CoordinatorServices services;
    private readonly Action resign;
    private readonly Probation probation;
    private readonly CancellationTokenSource stopping;
    private Attempt? attempt;
    private string? verdict;
    private int setbacks;
    private bool isRecovering;

    /// <summary>Starts at once. It calls <paramref name="resign"/> on finding that another activation has taken the job over.</summary>
    public Supervisor(JobStore store, CoordinatorServices services, Action resign)
    {
        (this.store, this.services, this.resign) = (store, services, resign);
        probation = new Probation(store, services);
        stopping = CancellationTokenSource.CreateLinkedTokenSource(services.Silo.Gone);
        Work = Supervise();
    }

    public Task Work { get; }

    public bool IsAtWork => !Work.IsCompleted;

    public bool HasGivenUp => services.Options.IsEmbedded && setbacks >= MostEmbeddedSetbacks;

    /// <summary>Why the job is not advancing, if it is not.</summary>
    public string? Hindrance { get; private set; }

    private bool MayGoOn => !stopping.IsCancellationRequested && !services.Silo.IsLeaving && !HasGivenUp;

    /// <summary>The job as the latest attempt has it, or null before the first.</summary>
    public async Task<JobView?> View() =>
        HasGivenUp ? throw new JobException(JobError.Faulted, $"The run cannot go on; its last checkpoint is kept. {Hindrance}")
        : attempt is null ? null
        : await attempt.Monitor.View();

    /// <summary>Takes a checkpoint if the epoch under way ends within the grace, or else abandons that epoch. Returns how far the job had come.</summary>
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
        while (MayGoOn && !await TryToFinish())
        {
        }

        services.Silo.Coordinated.TryRemove(store.Id, out _);
        stopping.Dispose();
    }

    private async Task<bool> TryToFinish()
    {
        try
        {
            if (verdict is not null)
            {
                await store.Close(JobStatus.Failed, latest: null, verdict);
            }

            if (await store.TryRead() is { IsRunning: true } record)
            {
                await MakeAttempt(record);
            }

            if (!store.IsRunning)
            {
                attempt = null;
                await store.Announce();
                return true;
            }
        }
        catch (JobException fault) when (verdict is null)
        {
            services.Log.Failing(store.Id, fault.Message);
            verdict = fault.Message;
        }
        catch (Exception fault) when (fault is JobException || (fault is InconsistentStateException && !services.Options.IsEmbedded))
        {
            resign();
            return true;
        }
        catch (Exception fault)
        {
            await SitOut(fault.GetBaseException().Message);
        }

        return false;
    }

    private async Task MakeAttempt(JobRecord record)
    {
        if (!await probation.MayRun(record))
        {
            // Its last orders may have days to run, and could bring down the silo of the suspect whose turn it is.
            await services.Roster.Release(services.Roster.Active, record.Ticket, jobHasStopped: false);
            await SitOut("Silos were lost while it ran. It waits for its turn to run apart from the other jobs that may be to blame.");
            return;
        }

        var silos = await services.Roster.Describe();
        if (record.RunsCode && !silos.Any(WorkerWatch.CanEvaluate))
        {
            await AwaitEvaluator(record, silos);
            return;
        }

        if (await Begin(silos) is not { } begun)
        {
            await probation.End();
            await SitOut("No live silo can run it.");
            return;
        }

        (attempt, Hindrance) = (begun, null);
        using (begun)
        {
            await Attend(begun, silos);
        }

        await store.Update(begun.Ticket.Attempt, ended => ended.Witnesses.Length == 0 ? ended : ended with { Witnesses = [] });
    }

    /// <summary>Waits outside any attempt, since time in which none of its code runs must not clear the job.</summary>
    private async Task AwaitEvaluator(JobRecord record, SiloInfo[] silos)
    {
        await services.Roster.Release(silos.Select(silo => silo.Silo), record.Ticket, jobHasStopped: false);
        await probation.End();

        // Only a silo that is already silent can still prove to be this job's doing.
        SiloAddress[] silent = [.. store.Last.Witnesses.Except(silos.Select(silo => silo.Silo))];
        await store.Update(record.Attempt, old => old.Witnesses.Length == silent.Length ? old : old with { Witnesses = silent });
        await SitOut("No live silo may run its program or plugin. It waits for one with --allow-code.");
    }

    private async Task<Attempt?> Begin(SiloInfo[] silos)
    {
        // Tries that fail before they have run an epoch are all part of one recovery.
        var isRecovery = store.Last.Witnesses.Length > 0 && !isRecovering;
        var (record, soleEvaluator) = (store.Last, probation.ConfineCode(silos));
        using var span = Spans.OfJob(isRecovery ? "job.recover" : "job.start", record.Ticket with { Attempt = record.Attempt + 1 }, record.TraceParent);
        record = await store.Update(old => old with
        {
            Attempt = old.Attempt + 1,
            Witnesses = services.Roster.Active,
            SoleEvaluator = soleEvaluator,
            Recoveries = old.Recoveries + (isRecovery ? 1 : 0),
            Versions = [.. old.Versions.Union(silos.Select(silo => silo.Version))],
            TraceParent = old.TraceParent ?? span?.Id,
        });
        if (isRecovery)
        {
            isRecovering = true;
            services.Metrics.Recovery(store.Id);
        }

        if (record.Attempt > 1)
        {
            await services.Roster.Release(silos.Select(silo => silo.Silo), record.Ticket with { Attempt = record.Attempt - 1 }, jobHasStopped: false);
        }

        var job = await services.Cache.Get(record.Ticket);
        var hosts = probation.Confine([.. silos.Where(silo => !silo.IsLeaving)]);
        return hosts.Length == 0 ? null : await Attempt.Begin(job, hosts, store, services);
    }

    /// <summary>Runs the attempt, and winds it up at the end of an epoch if the job could then have more silos.</summary>
    private async Task Attend(Attempt begun, SiloInfo[] silos)
    {
        if (!MayGoOn)
        {
            return;
        }

        var (known, evaluators) = (silos.Select(silo => silo.Silo).ToHashSet(), new WorkerWatch(store.Last));
        evaluators.Include(silos);
        var running = begun.Run();
        try
        {
            while (!await running.EndsWithin(Glance))
            {
                await ThrowIfLost(evaluators, begun.Ticket);
                if (await probation.TryClear(begun.Age))
                {
                    // A program's epoch may last days, and the journal makes it cheap to replay on all the slots.
                    begun.WindUp(begun.Ticket.SoleWorker is null ? Timeout.InfiniteTimeSpan : services.Options.EpochGrace);
                }
                else if (await HasNewHost(known, evaluators))
                {
                    begun.WindUp(Timeout.InfiniteTimeSpan);
                }
            }
        }
        finally
        {
            begun.WindUp(TimeSpan.Zero);
            await running.EndsWithin(Timeout.InfiniteTimeSpan);
            isRecovering &= !begun.HasAdvanced;
            setbacks = begun.HasCommitted || (begun.HasAdvanced && !services.Options.IsEmbedded) ? 0 : setbacks;
        }

        await running;
    }

    private async Task ThrowIfLost(WorkerWatch evaluators, JobTicket ticket)
    {
        if (evaluators.Lost(services.Roster.Active) is { Length: > 0 } lost)
        {
            await store.Update(ticket.Attempt, old => old with { Witnesses = [.. old.Witnesses.Union(lost)] });
            throw new OrleansException("A silo that ran its program or plugin was lost.");
        }
    }

    private async Task<bool> HasNewHost(HashSet<SiloAddress> known, WorkerWatch evaluators)
    {
        var joined = await services.Roster.Describe(services.Roster.Active.Except(known));
        known.UnionWith(joined.Select(silo => silo.Silo));
        evaluators.Include(joined);
        return joined.Any(silo => !silo.IsLeaving);
    }

    private async Task SitOut(string cause)
    {
        if (cause != Hindrance)
        {
            var record = store.IsRunning ? store.Last : null;
            using var span = record is null ? null : Spans.OfJob("job.setback", record.Ticket, record.TraceParent);
            span?.SetStatus(ActivityStatusCode.Error, cause);
            services.Log.HeldUp(store.Id, cause);
        }

        Hindrance = cause;
        var delay = services.Options.RetryDelay / (1 << Math.Max(0, 5 - setbacks++));
        await Task.Delay(delay, services.Time, stopping.Token).EndsWithin(Timeout.InfiniteTimeSpan);
    }
}
