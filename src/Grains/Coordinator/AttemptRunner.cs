using OptCluster.Grains.Diagnostics;

namespace OptCluster.Grains.Coordinator;

/// <summary>Begins each of a supervisor's attempts, runs it, and ends it early if the silos that it may use change.</summary>
internal sealed class AttemptRunner(JobStore store, Probation probation, CoordinatorServices services)
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(500);

    /// <summary>Set from a recovery's first attempt until one finishes an epoch: all of those count as one recovery.</summary>
    private bool isRecovering;

    /// <summary>
    /// Stores a new attempt number, has the silos drop the work of earlier attempts, and loads the checkpoint. Returns
    /// null if no silo can host the islands.
    /// </summary>
    public async Task<Attempt?> Begin(SiloInfo[] silos)
    {
        var previous = store.Last;
        var isRecovery = previous.WatchedSilos.Length > 0 && !isRecovering;
        var soleWorker = probation.ChooseSoleWorker(silos);
        var nextTicket = previous.Ticket with { Attempt = previous.Attempt + 1 };
        using var span = Spans.OfJob(isRecovery ? "job.recover" : "job.start", nextTicket, previous.TraceParent);
        var record = await store.Update(old => old with
        {
            Attempt = old.Attempt + 1,
            WatchedSilos = services.Roster.Active,
            SoleWorker = soleWorker,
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
            var superseded = record.Ticket with { Attempt = record.Attempt - 1 };
            await services.Roster.Release(silos.Select(silo => silo.Silo), superseded, jobHasStopped: false);
        }

        var job = await services.Cache.Get(record.Ticket);
        var hosts = probation.Confine([.. silos.Where(silo => !silo.IsLeaving)]);
        return hosts.Length == 0 ? null : await Attempt.Begin(job, hosts, store, services);
    }

    /// <summary>Runs the attempt, and winds it up at the end of an epoch if the job could then have more silos.</summary>
    public async Task Run(Attempt attempt, SiloInfo[] silos)
    {
        var known = silos.Select(silo => silo.Silo).ToHashSet();
        var workers = new WorkerWatch(store.Last);
        workers.Include(silos);
        var running = attempt.Run();
        try
        {
            while (!await running.EndsWithin(PollInterval))
            {
                await ThrowIfWorkerLost(workers, attempt.Ticket);
                if (await probation.TryClear(attempt.Age))
                {
                    // A program's epoch may last days, and the journal makes it cheap to abandon and replay on all the slots.
                    var isOnOneWorker = attempt.Ticket.SoleWorker is not null;
                    attempt.WindUp(isOnOneWorker ? services.Options.EpochGrace : Timeout.InfiniteTimeSpan);
                }
                else if (await HasNewHost(known, workers))
                {
                    attempt.WindUp(Timeout.InfiniteTimeSpan);
                }
            }
        }
        finally
        {
            // If a check above threw, the attempt is still running, and must end before another begins.
            attempt.WindUp(TimeSpan.Zero);
            await running.EndsWithin(Timeout.InfiniteTimeSpan);
            if (attempt.HasAdvanced)
            {
                isRecovering = false;
            }
        }

        // This throws the attempt's own fault, if it had one.
        await running;
    }

    private async Task ThrowIfWorkerLost(WorkerWatch workers, JobTicket ticket)
    {
        var lost = workers.Lost(services.Roster.Active);
        if (lost.Length > 0)
        {
            // A worker that joined during the attempt is not in the record yet, and its loss is a strike too.
            await store.Update(ticket.Attempt, old => old with { WatchedSilos = [.. old.WatchedSilos.Union(lost)] });
            throw new OrleansException("A silo that ran its program or plugin was lost.");
        }
    }

    /// <summary>Adds the silos that have joined to those known and watched, and returns whether any can take islands.</summary>
    private async Task<bool> HasNewHost(HashSet<SiloAddress> known, WorkerWatch workers)
    {
        var joined = await services.Roster.Describe(services.Roster.Active.Except(known));
        known.UnionWith(joined.Select(silo => silo.Silo));
        workers.Include(joined);
        return joined.Any(silo => !silo.IsLeaving);
    }
}
