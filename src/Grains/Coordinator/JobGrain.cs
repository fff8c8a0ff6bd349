using System.Diagnostics;
using OptCluster.Grains.Diagnostics;
using OptCluster.Grains.Storage;
using OptCluster.Input;
using OptCluster.Programs;
using Orleans.Concurrency;
using Orleans.Placement;

namespace OptCluster.Grains.Coordinator;

/// <summary>
/// A job's coordinator. Commands run one at a time, a status never waits for a command, and a <see cref="Supervisor"/>
/// runs the job between commands.
/// </summary>
[GrainType("job"), Reentrant, RandomPlacement]
internal sealed class JobGrain(
    [PersistentState("job")] IPersistentState<Stored<JobRecord>> state,
    CoordinatorServices services) : Grain, IJobGrain, IDisposable
{
    /// <summary>What <see cref="Watch"/> waits while no supervisor is at work, to keep its caller from spinning.</summary>
    private static readonly TimeSpan WaitWithoutSupervisor = TimeSpan.FromMilliseconds(100);

    private readonly SemaphoreSlim commandLock = new(1);
    private Supervisor? supervisor;

    private JobStore Store => field ??= new JobStore(this.GetPrimaryKeyString(), new Durable<JobRecord>(state), services);

    private bool IsCommandUnderWay => commandLock.CurrentCount == 0;

    public Task Submit(JobSource source) => RunCommand(async () =>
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
            var work = supervisor is { IsAtWork: true } ? supervisor.Work : Task.Delay(WaitWithoutSupervisor);
            await work.EndsWithin(wait);
        }

        var live = Store.IsRunning && supervisor is not null ? await supervisor.View() : null;
        var record = Store.Last;
        var view = record.View;
        if (record.IsRunning)
        {
            view = (live ?? view) with { WaitReason = supervisor?.WaitReason };
        }

        return view with { Recoveries = record.Recoveries, TraceId = Spans.TraceIdOf(record.TraceParent) };
    }

    public async Task<JobSummary> Summarize() => (await Watch(TimeSpan.Zero)).Summary;

    public async Task<JobSource> Source()
    {
        var extensions = Store.Last.Revision.Extensions;
        var submitted = await GrainFactory.JobSource(Store.Id).Get();
        return submitted with { Extensions = extensions };
    }

    public Task Pause() => RunCommand(() => Close(JobStatus.Paused, services.Options.EpochGrace));

    public Task Cancel() => RunCommand(() => Close(JobStatus.Cancelled, TimeSpan.Zero));

    public Task Resume(string[] extensions) => RunCommand(async () =>
    {
        var record = await Store.Read();

        // A repeated call finds its extensions already at the end of the list, and must not add them again.
        var isExtended = !record.Revision.Extensions.AsSpan().EndsWith(extensions);
        if (record.View.Status == JobStatus.Cancelled)
        {
            throw new JobException(
                JobError.Refused,
                $"The job '{Store.Id}' was cancelled, and cannot be resumed. Submit it again.");
        }

        if (isExtended || record.View.Status is JobStatus.Paused or JobStatus.Failed)
        {
            var revision = isExtended
                ? new JobRevision(Guid.NewGuid(), [.. record.Revision.Extensions, .. extensions])
                : record.Revision;
            var source = await Source();
            var job = await Admit(source with { Extensions = revision.Extensions });
            await Halt(services.Options.EpochGrace);
            await Store.Reopen(revision);
            services.Cache.Keep(Store.Last.Ticket, job);
        }
        else if (supervisor is { HasGivenUp: true })
        {
            // This drops the supervisor, and the end of the command starts a fresh one.
            await Halt(TimeSpan.Zero);
        }
    });

    public async Task<bool> Delete()
    {
        var existed = false;
        await RunCommand(async () =>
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
        if (IsCommandUnderWay || supervisor is { IsAtWork: true })
        {
            return Task.CompletedTask;
        }

        return RunCommand(FinishInterruptedCommand);
    }

    public Task HandOver() => RunCommand(() => Halt(services.Options.EpochGrace));

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        Halt(TimeSpan.Zero).WaitAsync(cancellationToken);

    public void Dispose() => supervisor?.Dispose();

    /// <summary>
    /// Runs a command once no other is under way, and afterwards sees to it that a running job has a supervisor.
    /// </summary>
    private async Task RunCommand(Func<Task> command)
    {
        await commandLock.WaitAsync();
        try
        {
            await command();
        }
        finally
        {
            commandLock.Release();
            KeepRunning();
        }
    }

    private void KeepRunning()
    {
        var shouldRun = Store.IsRunning && !IsCommandUnderWay && !services.Silo.IsLeaving;
        var isUnattended = supervisor is null or { IsAtWork: false, HasGivenUp: false };
        if (shouldRun && isUnattended)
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
        var latest = await Halt(grace);
        await Store.Close(status, latest);
        await Store.AnnounceStop();
    }

    private async Task FinishInterruptedCommand()
    {
        var record = await Store.TryRead();
        if (record is null or { IsBeingDeleted: true })
        {
            await Store.Erase();
        }
        else if (!record.IsRunning)
        {
            await Store.AnnounceStop();
        }
    }

    /// <summary>Reads and checks the job on this silo, since the client's own check cannot be relied on.</summary>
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

    /// <summary>A stored source always has a seed, which a repeated submit may leave out.</summary>
    private static bool IsRepeat(JobSource submitted, JobSource stored) =>
        stored.Text == submitted.Text
        && stored.Overrides.SequenceEqual(submitted.Overrides)
        && (submitted.Seed is null || submitted.Seed == stored.Seed);

    private async Task RefuseUnlessRepeated(JobRecord existing, JobSource source)
    {
        if (existing.IsBeingDeleted || !IsRepeat(source, await Source()))
        {
            throw new JobException(JobError.Refused, $"Another job already has the id '{Store.Id}'.");
        }
    }
}
