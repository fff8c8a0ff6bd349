using System.Diagnostics;
using OptCluster.Grains.Diagnostics;
using OptCluster.Grains.Storage;
using OptCluster.Input;
using OptCluster.Programs;
using Orleans.Concurrency;
using Orleans.Placement;

namespace OptCluster.Grains.Coordinator;

/// <summary>A job's coordinator. Commands take turns, a status never waits for one, and a <see cref="Supervisor"/> runs the job in between.</summary>
[GrainType("job"), Reentrant, RandomPlacement]
internal sealed class JobGrain([PersistentState("job")] IPersistentState<Stored<JobRecord>> state, CoordinatorServices services)
    : Grain, IJobGrain, IDisposable
{
    private readonly SemaphoreSlim turn = new(1);
    private Supervisor? supervisor;

    private JobStore Store => field ??= new JobStore(this.GetPrimaryKeyString(), new Durable<JobRecord>(state), services);

    private bool IsCommanded => turn.CurrentCount == 0;

    public Task Submit(JobSource source) => InTurn(async () =>
    {
        if (await Store.TryRead() is { } existing)
        {
            await RefuseUnlessRepeated(existing, source);
            return;
        }

        using var span = Telemetry.Source.StartActivity("job.accept")?.SetTag(Telemetry.JobTag, Store.Id);
        var job = await Admit(source);
        var view = await services.Pool.NewShare().Run(() => JobViews.First(Store.Id, job, services.Time.GetUtcNow()));
        var record = new JobRecord
        {
            View = view,
            Revision = new JobRevision(Guid.NewGuid(), source.Extensions),
            RunsCode = job.Problem is UserCodeProblem,
            TraceParent = (span ?? Activity.Current)?.Id,
        };
        await Store.Create(source with { Seed = job.Seed }, record);
        services.Cache.Keep(record.Ticket, job);
    });

    public async Task<JobView> Watch(TimeSpan wait)
    {
        KeepRunning();
        if (wait > TimeSpan.Zero && Store.IsRunning)
        {
            // Without a supervisor the job is between two, and the wait only keeps the caller from spinning.
            await (supervisor is { IsAtWork: true } ? supervisor.Work : Task.Delay(100)).EndsWithin(wait);
        }

        var live = Store.IsRunning && supervisor is not null ? await supervisor.View() : null;
        var record = Store.Last;
        var view = record.IsRunning ? (live ?? record.View) with { Hindrance = supervisor?.Hindrance } : record.View;
        return view with { Recoveries = record.Recoveries, TraceId = Spans.TraceIdOf(record.TraceParent) };
    }

    public async Task<JobSummary> Summarize() => (await Watch(TimeSpan.Zero)).Summary;

    public async Task<JobSource> Source()
    {
        var extensions = Store.Last.Revision.Extensions;
        return await GrainFactory.JobSource(Store.Id).Get() with { Extensions = extensions };
    }

    public Task Pause() => InTurn(() => Close(JobStatus.Paused, services.Options.EpochGrace));

    public Task Cancel() => InTurn(() => Close(JobStatus.Cancelled, TimeSpan.Zero));

    public Task Resume(string[] extensions) => InTurn(async () =>
    {
        var record = await Store.Read();
        var isExtended = !record.Revision.Extensions.AsSpan().EndsWith(extensions);
        if (record.View.Status == JobStatus.Cancelled)
        {
            throw new JobException(JobError.Refused, $"The job '{Store.Id}' was cancelled, and cannot be resumed. Submit it again.");
        }

        if (isExtended || record.View.Status is JobStatus.Paused or JobStatus.Failed)
        {
            var edition = isExtended ? new JobRevision(Guid.NewGuid(), [.. record.Revision.Extensions, .. extensions]) : record.Revision;
            var job = await Admit(await Source() with { Extensions = edition.Extensions });
            await Halt(services.Options.EpochGrace);
            await Store.Reopen(edition);
            services.Cache.Keep(Store.Last.Ticket, job);
        }
        else if (supervisor is { HasGivenUp: true })
        {
            await Halt(TimeSpan.Zero);
        }
    });

    public async Task<bool> Delete()
    {
        var existed = false;
        await InTurn(async () =>
        {
            await Halt(TimeSpan.Zero);
            existed = await Store.TryRead() is not null;
            await Store.Erase();
        });
        return existed;
    }

    public Task Wake()
    {
        KeepRunning();
        return IsCommanded || supervisor is { IsAtWork: true } ? Task.CompletedTask : InTurn(FinishInterruptedCommand);
    }

    public Task HandOver() => InTurn(() => Halt(services.Options.EpochGrace));

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        Halt(TimeSpan.Zero).WaitAsync(cancellationToken);

    public void Dispose() => supervisor?.Dispose();

    private async Task InTurn(Func<Task> command)
    {
        await turn.WaitAsync();
        try
        {
            await command();
        }
        finally
        {
            turn.Release();
            KeepRunning();
        }
    }

    private void KeepRunning()
    {
        if (Store.IsRunning && !IsCommanded && !services.Silo.IsLeaving && supervisor is not { IsAtWork: true } and not { HasGivenUp: true })
        {
            supervisor = new Supervisor(Store, services, DeactivateOnIdle);
        }
    }

    /// <summary>Stops the job's work without changing its status, and returns how far it had come.</summary>
    private async Task<JobView?> Halt(TimeSpan grace)
    {
        var view = supervisor is null ? null : await supervisor.Stop(grace);
        supervisor = null;
        return view;
    }

    private async Task Close(JobStatus status, TimeSpan grace)
    {
        await Store.Read();
        await Store.Close(status, await Halt(grace));
        await Store.Announce();
    }

    private async Task FinishInterruptedCommand()
    {
        var record = await Store.TryRead();
        await (record is null or { IsBeingDeleted: true } ? Store.Erase() : record.IsRunning ? Task.CompletedTask : Store.Announce());
    }

    /// <summary>Checks the job here, whatever the client did.</summary>
    private async Task<Job> Admit(JobSource source)
    {
        var job = await services.Cache.Read(source);
        var silos = await services.Roster.Describe();
        foreach (var hook in services.Hooks)
        {
            hook.Admit(job, silos);
        }

        return job;
    }

    private async Task RefuseUnlessRepeated(JobRecord existing, JobSource source)
    {
        var first = existing.IsBeingDeleted ? null : await Source();
        if (first is null || first.Text != source.Text || !first.Overrides.SequenceEqual(source.Overrides) || first.Seed != (source.Seed ?? first.Seed))
        {
            throw new JobException(JobError.Refused, $"Another job already has the id '{Store.Id}'.");
        }
    }
}
