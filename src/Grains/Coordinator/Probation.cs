using OptCluster.Grains.Diagnostics;

namespace OptCluster.Grains.Coordinator;

/// <summary>
/// Finds a job that crashes silos. Every job gets a strike when a silo is lost under it, and is cleared by a checkpoint or a calm run.
/// Suspects run one at a time and on one silo, so an innocent one is soon cleared, and only the guilty one goes on to fail.
/// </summary>
internal sealed class Probation(JobStore store, CoordinatorServices services)
{
    public const int StrikesToSuspect = 2;
    public const int StrikesToFail = 5;

    private bool isServing;
    private TimeSpan lastReview;

    /// <summary>Counts a loss since the last attempt began. Returns false while another suspect has its turn.</summary>
    public async Task<bool> MayRun(JobRecord record)
    {
        lastReview = TimeSpan.Zero;
        if (services.Options.IsEmbedded || record.Attempt == 0)
        {
            return true;
        }

        // A silo that has just crashed is still taken for alive, so the attempts until it is declared dead count as one.
        if (record.Witnesses.Except(services.Roster.Active).Any())
        {
            record = await store.Update(record.Attempt, old => old with { Strikes = old.Strikes + 1, Witnesses = [services.Silo.Address] });
        }

        if (record.Strikes >= StrikesToFail)
        {
            throw new JobException(
                JobError.Faulted,
                $"A silo crashed {record.Strikes} times in a row while it ran this job. The job may exhaust a silo's memory, or its code may end the process.");
        }

        if (record.Strikes < StrikesToSuspect)
        {
            await End();
            return true;
        }

        isServing = await services.Grains.JobIndex().TryBeginProbation(store.Id);
        if (isServing)
        {
            services.Log.OnProbation(store.Id, record.Strikes);
        }
        else
        {
            await store.Update(record.Attempt, old => old.Witnesses.Length == 0 ? old : old with { Witnesses = [] });
        }

        return isServing;
    }

    /// <summary>The silos that the job may use. A suspect keeps to its coordinator's where it can, so that it has only one to lose.</summary>
    public SiloInfo[] Confine(SiloInfo[] hosts) => isServing ? [.. hosts.OrderBy(host => !host.Silo.Equals(services.Silo.Address)).Take(1)] : hosts;

    /// <summary>The one silo that may run a suspect's program or plugin; null for any other job.</summary>
    public SiloAddress? ConfineCode(SiloInfo[] silos)
    {
        if (!isServing || !store.Last.RunsCode)
        {
            return null;
        }

        // It keeps to a silo that has fallen silent until that one is declared dead, or it could crash the others for a single strike.
        var isSilent = store.Last.SoleEvaluator is { } last && services.Roster.Active.Except(silos.Select(silo => silo.Silo)).Contains(last);
        return isSilent ? store.Last.SoleEvaluator : Confine([.. silos.Where(WorkerWatch.CanEvaluate)])[0].Silo;
    }

    /// <summary>Returns true when a probation has just ended.</summary>
    public async Task<bool> TryClear(TimeSpan attemptAge)
    {
        if (attemptAge - lastReview >= services.Options.CalmPeriod)
        {
            lastReview = attemptAge;
            await Review(store.Last, attemptAge);
        }

        if (!isServing || store.Last.Strikes > 0)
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
        isServing = false;
    }

    /// <summary>
    /// A job that has stored nothing since it was last cleared is only repeating the work after which it lost a silo. It is cleared
    /// once it has run twice as long as it had then, so one that always crashes, however late, comes to a run that it cannot double.
    /// </summary>
    private async Task Review(JobRecord record, TimeSpan attemptAge)
    {
        var last = record.Clearance?.Epochs == record.View.Epochs ? record.Clearance : null;
        if (record.Strikes == 0 && last is null)
        {
            return;
        }

        var journaled = (await Task.WhenAll(services.Hooks.Select(hook => hook.CountJournaled(store.Id)))).Sum();
        if (last is null || journaled > last.Journaled || attemptAge >= 2 * last.AttemptAge)
        {
            await store.Update(record.Attempt, old => old with { Strikes = 0, Clearance = new Clearance(record.View.Epochs, journaled, attemptAge) });
        }
    }
}
