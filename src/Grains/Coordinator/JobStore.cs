using OptCluster.Grains.Diagnostics;
using OptCluster.Grains.Storage;
using OptCluster.Input;

namespace OptCluster.Grains.Coordinator;

/// <summary>
/// A job's stored record. It changes the record, the index, the source and the islands in such an order that whatever a
/// crash interrupts can be found and finished.
/// </summary>
internal sealed class JobStore(string id, Durable<JobRecord> stored, CoordinatorServices services)
{
    private const int IslandsErasedAtOnce = 32;

    public string Id { get; } = id;

    /// <summary>The record as last read or written, without waiting for storage.</summary>
    public JobRecord Last
    {
        get
        {
            if (stored.Last is not { IsBeingDeleted: false } record)
            {
                throw JobException.NotFound(Id);
            }

            return record;
        }
    }

    public bool IsRunning => stored.Last is { IsRunning: true };

    public Task<JobRecord?> TryRead() => stored.Read();

    public async Task<JobRecord> Read()
    {
        await stored.Read();
        return Last;
    }

    public async Task<JobRecord> Update(Func<JobRecord, JobRecord> change) =>
        await stored.Update(record => record is null ? null : change(record)) ?? throw JobException.NotFound(Id);

    /// <summary>
    /// As <see cref="Update(Func{JobRecord, JobRecord})"/>, but refused if the record has passed to another attempt.
    /// </summary>
    public Task<JobRecord> Update(int attempt, Func<JobRecord, JobRecord> change) =>
        Update(record =>
        {
            if (record.Attempt != attempt)
            {
                throw Faults.Superseded(attempt);
            }

            return change(record);
        });

    public async Task Create(JobSource source, JobRecord record)
    {
        var rank = await services.Grains.JobIndex().Put(record.View.Summary);
        await services.Grains.JobSource(Id).Put(source);
        await stored.Write(record with { Rank = rank });
    }

    public async Task Reopen(JobRevision revision)
    {
        var rank = await services.Grains.JobIndex().Put(Last.View.Summary with { Status = JobStatus.Running });
        await Update(old => old with
        {
            View = JobViews.WithStatus(old.View, JobStatus.Running),
            Revision = revision,
            Rank = rank,
            Strikes = 0,
            Clearance = null,
            WatchedSilos = [],
        });
    }

    /// <summary>
    /// Gives a job that is running or paused another status, with a newer view than its checkpoint's if there is one.
    /// </summary>
    public Task Close(JobStatus status, JobView? latest, string? error = null) => Update(record =>
    {
        var isOpen = record.View.Status is JobStatus.Running or JobStatus.Paused;
        if (!isOpen || record.View.Status == status)
        {
            return record;
        }

        return record with { View = JobViews.WithStatus(latest ?? record.View, status, error), WatchedSilos = [] };
    });

    /// <summary>Tells the silos and the index that the job has stopped.</summary>
    public async Task AnnounceStop()
    {
        var record = Last;
        using var span = Spans.OfJob("job.stop", record.Ticket, record.TraceParent);
        span?.SetTag("optcluster.status", record.View.Status.ToString());
        await services.Roster.Release(services.Roster.Active, record.Ticket, jobHasStopped: true);
        await services.Grains.JobIndex().Put(record.View.Summary);
        services.Log.Stopped(Id, record.View.Status, record.View.Summary.Evaluations);
    }

    /// <summary>
    /// Removes the job, or what an unfinished submit has left. The index lists the job as running meanwhile, so after a
    /// crash it is woken, and the removal goes on.
    /// </summary>
    public async Task Erase()
    {
        if (await TryRead() is { } record)
        {
            await services.Grains.JobIndex().Put(record.View.Summary with { Status = JobStatus.Running });
            await Update(old => old with { IsBeingDeleted = true });
            await services.Roster.Release(services.Roster.Active, record.Ticket, jobHasStopped: true);
            foreach (var islands in Enumerable.Range(0, record.IslandsStored).Chunk(IslandsErasedAtOnce))
            {
                await Task.WhenAll(islands.Select(island => services.Grains.Island(Id, island).Erase()));
            }

            await Task.WhenAll(services.Hooks.Select(hook => hook.Delete(Id)));
        }

        await services.Grains.JobSource(Id).Erase();
        await stored.Write(null);
        await services.Grains.JobIndex().Remove(Id);
    }
}
