using Microsoft.Extensions.Logging;
using OptCluster.Grains.Diagnostics;
using OptCluster.Grains.Storage;
using Orleans.Concurrency;

namespace OptCluster.Grains.Index;

/// <summary>Lists the jobs, and wakes the running ones when a silo asks or, failing that, when its reminder fires.</summary>
[GrainType("job-index"), Reentrant]
internal sealed class JobIndexGrain(
    [PersistentState("index")] IPersistentState<Stored<JobIndex>> state,
    GrainOptions options,
    TimeProvider time,
    ILogger<JobIndexGrain> log) : Grain, IJobIndexGrain, IRemindable
{
    private static readonly TimeSpan ReminderPeriod = TimeSpan.FromMinutes(1);

    private readonly Durable<JobIndex> stored = new(state);
    private Task? reminderRegistration;
    private long? lastWaking;

    private JobIndex Index => stored.Last ?? JobIndex.Empty;

    public async Task<int> Put(JobSummary job)
    {
        var changed = await Change(index => index.With(job));
        return changed.Find(job.Id)?.Rank ?? 0;
    }

    public Task Remove(string job) => Change(index => index.Without(job));

    public Task<JobSummary[]> List() => Task.FromResult(Index.Lines.Select(line => line.Job).ToArray());

    public async Task<bool> TryBeginProbation(string job)
    {
        var changed = await Change(index => index.BeginProbation(job));
        return changed.OnProbation == job;
    }

    public Task EndProbation(string job) => Change(index => index.EndProbation(job));

    public Task<string[]> WakeRunningJobs()
    {
        string[] running = [.. Index.Running.Select(line => line.Job.Id)];

        // Every silo asks, but one round of waking serves them all.
        if (lastWaking is not { } last || time.GetElapsedTime(last) > options.WakeInterval / 3)
        {
            lastWaking = time.GetTimestamp();
            foreach (var job in running)
            {
                Wake(job).Ignore();
            }
        }

        // The reminder is registered once in each activation, and again if that failed.
        if (reminderRegistration is null or { IsCompleted: true, IsCompletedSuccessfully: false })
        {
            reminderRegistration = this.RegisterOrUpdateReminder("patrol", ReminderPeriod, ReminderPeriod);
            reminderRegistration.Ignore();
        }

        return Task.FromResult(running);
    }

    public Task ReceiveReminder(string reminderName, TickStatus status) => WakeRunningJobs();

    private async Task<JobIndex> Change(Func<JobIndex, JobIndex> change) =>
        await stored.Update(index => change(index ?? JobIndex.Empty)) ?? JobIndex.Empty;

    private async Task Wake(string job)
    {
        try
        {
            await GrainFactory.Job(job).Wake();
        }
        catch (Exception fault)
        {
            log.NotWoken(job, fault.Message);
        }
    }
}
