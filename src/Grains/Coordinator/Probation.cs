using OptCluster.Grains.Diagnostics;

namespace OptCluster.Grains.Coordinator;

/// <summary>
/// Finds a job that crashes silos. A job gets a strike when a silo is lost while it runs, and its strikes are cleared by
/// a checkpoint or by running long enough without a loss. A job with two strikes is a suspect. Suspects take turns to
/// run, each on one silo, so an innocent one is soon cleared, and only the guilty one goes on to fail.
/// </summary>
internal sealed class Probation(JobStore store, CoordinatorServices services)
{
    public const int StrikesToSuspect = 2;
    public const int StrikesToFail = 5;

    /// <summary>Whether this job is the one suspect that may run.</summary>
    private bool hasTurn;

    /// <summary>The attempt's age when its strikes were last reviewed.</summary>
    private TimeSpan lastReview;

    /// <summary>
    /// Adds a strike if a silo was lost since the last attempt began, and fails the job if it has too many. Returns
    /// false while another suspect has its turn.
    /// </summary>
    public async Task<bool> MayRun(JobRecord record)
    {
        lastReview = TimeSpan.Zero;
        if (services.Options.IsEmbedded || record.Attempt == 0)
        {
            return true;
        }

        // A silo that has just crashed is still taken for alive, so the attempts until it is declared dead count as one.
        var hasLostSilo = record.WatchedSilos.Except(services.Roster.Active).Any();
        if (hasLostSilo)
        {
            // Watching only this silo counts the loss once, and still marks the next attempt as a recovery.
            record = await store.Update(record.Attempt, old => old with
            {
                Strikes = old.Strikes + 1,
                WatchedSilos = [services.Silo.Address],
            });
        }

        if (record.Strikes >= StrikesToFail)
        {
            throw new JobException(
                JobError.Faulted,
                $"A silo crashed {record.Strikes} times in a row while it ran this job. "
                + "The job may exhaust a silo's memory, or its code may end the process.");
        }

        if (record.Strikes < StrikesToSuspect)
        {
            await End();
            return true;
        }

        hasTurn = await services.Grains.JobIndex().TryBeginProbation(store.Id);
        if (hasTurn)
        {
            services.Log.OnProbation(store.Id, record.Strikes);
        }
        else
        {
            // A silo that is lost while this job waits is no strike against it.
            await store.Update(record.Attempt, old => old.WithoutWatchedSilos());
        }

        return hasTurn;
    }

    /// <summary>
    /// The silos that the job may use. A suspect gets one:
    /// its coordinator's if possible, so that it can crash only one silo.
    /// </summary>
    public SiloInfo[] Confine(SiloInfo[] hosts)
    {
        if (!hasTurn)
        {
            return hosts;
        }

        var localFirst = hosts.OrderBy(host => !host.Silo.Equals(services.Silo.Address));
        return [.. localFirst.Take(1)];
    }

    /// <summary>The one silo that may run a suspect's program or plugin; null for any other job.</summary>
    /// <param name="silos">The active silos that have answered.</param>
    public SiloAddress? ChooseSoleWorker(SiloInfo[] silos)
    {
        if (!hasTurn || !store.Last.RunsCode)
        {
            return null;
        }

        // A worker that has fallen silent stays the choice until it is declared dead.
        // Otherwise the job could crash one silo after another, and get a single strike for them all.
        if (store.Last.SoleWorker is { } previous)
        {
            var silent = services.Roster.Active.Except(silos.Select(silo => silo.Silo));
            if (silent.Contains(previous))
            {
                return previous;
            }
        }

        SiloInfo[] workers = [.. silos.Where(WorkerWatch.IsWorker)];
        return Confine(workers)[0].Silo;
    }

    /// <summary>Reviews the strikes once in each calm period, and returns true if the job's probation has just ended.</summary>
    public async Task<bool> TryClear(TimeSpan attemptAge)
    {
        if (attemptAge - lastReview >= services.Options.CalmPeriod)
        {
            lastReview = attemptAge;
            await Review(store.Last, attemptAge);
        }

        if (!hasTurn || store.Last.Strikes > 0)
        {
            return false;
        }

        await End();
        return true;
    }

    /// <summary>Gives the turn to the next suspect, if this job has it.</summary>
    public async Task End()
    {
        await services.Grains.JobIndex().EndProbation(store.Id);
        hasTurn = false;
    }

    /// <summary>
    /// Clears the strikes of a job that has run for a calm period without a checkpoint. If the job has stored nothing
    /// since it was last cleared, it is only repeating the work after which it lost a silo, and must first run twice as
    /// long as it had then. So a job that always crashes, however late, ends up crashing before it is cleared.
    /// </summary>
    private async Task Review(JobRecord record, TimeSpan attemptAge)
    {
        // A clearance from before the latest checkpoint is void.
        var last = record.Clearance?.Epochs == record.View.Epochs ? record.Clearance : null;
        if (record.Strikes == 0 && last is null)
        {
            return;
        }

        var counts = await Task.WhenAll(services.Hooks.Select(hook => hook.CountJournaled(store.Id)));
        var journaled = counts.Sum();
        if (last is null || journaled > last.Journaled || attemptAge >= 2 * last.AttemptAge)
        {
            var clearance = new Clearance(record.View.Epochs, journaled, attemptAge);
            await store.Update(record.Attempt, old => old with { Strikes = 0, Clearance = clearance });
        }
    }
}
