using Microsoft.Extensions.Logging;
using OptCluster.Grains.Diagnostics;

namespace OptCluster.Grains.Silos;

/// <summary>While the silo is up it patrols, so that jobs recover with nobody watching. Before the silo leaves it hands their work over.</summary>
internal sealed class JobRecoveryService(
    IGrainFactory grains,
    IClusterMembershipService membership,
    LocalSilo silo,
    GrainOptions options,
    TimeProvider time,
    ILogger<JobRecoveryService> log) : ILifecycleParticipant<ISiloLifecycle>
{
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestHandOver = TimeSpan.FromSeconds(15);

    // This stage is the last to start and so the first to stop, while the silo can still make and take calls.
    public void Participate(ISiloLifecycle lifecycle) => lifecycle.Subscribe(nameof(JobRecoveryService), ServiceLifecycleStage.Active, Start, Stop);

    private Task Start(CancellationToken cancellation)
    {
        if (!options.IsEmbedded)
        {
            Task.Run(KeepWatch, CancellationToken.None).Ignore();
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

    private async Task KeepWatch()
    {
        var (version, lastPatrol) = (MembershipVersion.MinValue, time.GetTimestamp());
        while (!silo.IsLeaving)
        {
            if (membership.CurrentSnapshot.Version != version || time.GetElapsedTime(lastPatrol) >= options.WakeInterval)
            {
                (version, lastPatrol) = (membership.CurrentSnapshot.Version, time.GetTimestamp());
                await Patrol();
            }

            await Task.Delay(Glance, time, silo.Gone);
        }
    }

    private async Task Patrol()
    {
        try
        {
            // A job is listed before any silo holds it, so one that was held first and is not listed afterwards has stopped.
            var held = silo.Held;
            var running = await grains.JobIndex().WakeRunningJobs();
            await Task.WhenAll(held.Where(ticket => !running.Contains(ticket.Job)).Select(ticket => silo.Release(ticket, jobHasStopped: true)));
        }
        catch (Exception fault)
        {
            log.PatrolFailed(fault.Message);
        }
    }
}
