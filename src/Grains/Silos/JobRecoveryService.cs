using Microsoft.Extensions.Logging;
using OptCluster.Grains.Diagnostics;

namespace OptCluster.Grains.Silos;

/// <summary>
/// While the silo is up, has the running jobs woken, so that they recover with no console watching. Before the silo
/// leaves, hands its work over.
/// </summary>
internal sealed class JobRecoveryService(
    IGrainFactory grains,
    IClusterMembershipService membership,
    LocalSilo silo,
    GrainOptions options,
    TimeProvider time,
    ILogger<JobRecoveryService> log) : ILifecycleParticipant<ISiloLifecycle>
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestHandOver = TimeSpan.FromSeconds(15);

    // This stage is the last to start and so the first to stop, while the silo can still make and take calls.
    public void Participate(ISiloLifecycle lifecycle) =>
        lifecycle.Subscribe(nameof(JobRecoveryService), ServiceLifecycleStage.Active, Start, Stop);

    private Task Start(CancellationToken cancellation)
    {
        if (!options.IsEmbedded)
        {
            Task.Run(KeepWakingJobs, CancellationToken.None).Ignore();
        }

        return Task.CompletedTask;
    }

    private async Task Stop(CancellationToken cancellation)
    {
        silo.BeginLeaving();
        string[] jobs = [.. silo.Held.Select(ticket => ticket.Job).Union(silo.Coordinated.Keys)];
        try
        {
            cancellation.ThrowIfCancellationRequested();
            await Task.WhenAll(jobs.Select(job => grains.Job(job).HandOver())).WaitAsync(LongestHandOver, cancellation);
        }
        catch (Exception fault)
        {
            log.NotHandedOver(fault.Message);
        }

        silo.Dispose();
    }

    /// <summary>Wakes the jobs at each change of membership, and at intervals in between.</summary>
    private async Task KeepWakingJobs()
    {
        var seenVersion = MembershipVersion.MinValue;
        var lastWaking = time.GetTimestamp();
        while (!silo.IsLeaving)
        {
            var hasMembershipChanged = membership.CurrentSnapshot.Version != seenVersion;
            if (hasMembershipChanged || time.GetElapsedTime(lastWaking) >= options.WakeInterval)
            {
                seenVersion = membership.CurrentSnapshot.Version;
                lastWaking = time.GetTimestamp();
                await WakeRunningJobs();
            }

            await Task.Delay(PollInterval, time, silo.Gone);
        }
    }

    /// <summary>Has the index wake the running jobs, and releases what this silo still holds of any other job.</summary>
    private async Task WakeRunningJobs()
    {
        try
        {
            // A job is listed before any silo holds it, so one that was held first and is not listed afterwards has stopped.
            var held = silo.Held;
            var running = await grains.JobIndex().WakeRunningJobs();
            var stopped = held.Where(ticket => !running.Contains(ticket.Job));
            await Task.WhenAll(stopped.Select(ticket => silo.Release(ticket, jobHasStopped: true)));
        }
        catch (Exception fault)
        {
            log.PatrolFailed(fault.Message);
        }
    }
}
