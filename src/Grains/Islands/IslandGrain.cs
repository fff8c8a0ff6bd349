using OptCluster.Grains.Diagnostics;
using OptCluster.Grains.Storage;
using OptCluster.Model;
using OptCluster.Running;
using OptCluster.Search;
using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace OptCluster.Grains.Islands;

/// <summary>Holds an island for as long as an attempt lasts. The computing is done on the silo's compute threads.</summary>
[GrainType("island"), RandomPlacement]
internal sealed class IslandGrain(
    [PersistentState("island")] IPersistentState<Stored<IslandSnapshots>> state,
    ILocalSiloDetails local,
    SiloAttempts attempts,
    JobCache cache,
    IEnumerable<IJobHooks> hooks,
    GrainOptions options) : Grain, IIslandGrain
{
    private readonly Durable<IslandSnapshots> stored = new(state);
    private ResidentIsland? resident;
    private CancellationTokenRegistration onAttemptEnd;

    public async Task<bool> Open(JobTicket ticket, IslandOpening opening, SiloAddress silo)
    {
        var snapshots = await stored.Read();
        if (ticket.Attempt < resident?.Attempt.Ticket.Attempt || ticket.Attempt < snapshots?.Newest.Stamp.Attempt)
        {
            throw Faults.Superseded(ticket.Attempt);
        }

        if (!silo.Equals(local.SiloAddress))
        {
            Vacate();
            RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
            MigrateOnIdle();
            return false;
        }

        // The hint that brought this grain here must not place the grains that it calls.
        RequestContext.Remove(IPlacementDirector.PlacementHintKey);
        if (resident?.Attempt.Ticket.Attempt != ticket.Attempt)
        {
            Vacate();
            var island = await Build(attempts.Of(ticket), opening, snapshots);
            Occupy(island);
        }

        return true;
    }

    public async Task<Report?> RunOrder(int attempt, Assignment assignment)
    {
        var report = ResidentOf(attempt).RunOrder(assignment);
        return await report.EndsWithin(options.OrderWait) ? await report : null;
    }

    public async Task Store(IslandStoring storing)
    {
        using var span = Spans.Within("island.store")?.SetTag(Spans.IslandTag, storing.Island);
        var stamp = storing.Present;
        var saved = await ResidentOf(stamp.Attempt).Save(stamp.Epoch);
        span?.SetTag(Spans.BytesTag, saved.Length);
        var snapshot = new IslandSnapshot(stamp, saved);
        await stored.Update(old =>
        {
            if (old?.Newest.Stamp.Attempt > stamp.Attempt)
            {
                throw Faults.Superseded(stamp.Attempt);
            }

            return new IslandSnapshots(snapshot, old?.Find(storing.Committed));
        });
    }

    public async Task Erase()
    {
        Vacate();
        await stored.Write(null);
        DeactivateOnIdle();
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        Vacate();
        return Task.CompletedTask;
    }

    private ResidentIsland ResidentOf(int attempt)
    {
        if (resident?.Attempt.Ticket.Attempt != attempt)
        {
            throw new OrleansException($"The island is not open for attempt {attempt}.");
        }

        return resident;
    }

    private async Task<ResidentIsland> Build(SiloAttempt siloAttempt, IslandOpening opening, IslandSnapshots? snapshots)
    {
        var job = await cache.Get(siloAttempt.Ticket);
        try
        {
            var host = await siloAttempt.Share.Run(() => BuildHost(job, siloAttempt, opening, snapshots));
            return new ResidentIsland(opening.Island, host, siloAttempt);
        }
        catch (Exception fault) when (Faults.IsOwn(fault))
        {
            siloAttempt.Ended.ThrowIfCancellationRequested();
            throw Faults.Blame($"Building island {opening.Island}", fault);
        }
    }

    private HeadStart BuildHost(Job job, SiloAttempt siloAttempt, IslandOpening opening, IslandSnapshots? snapshots)
    {
        var scoring = new ScorerContext(opening.Island);
        foreach (var hook in hooks)
        {
            scoring = hook.ExtendContext(scoring, siloAttempt.Ticket, job);
        }

        IslandHost host;
        if (opening.Blueprint is { } blueprint)
        {
            host = IslandHost.Create(job.Spec, blueprint, scoring);
        }
        else if (snapshots?.Find(opening.Stored) is { } snapshot)
        {
            host = IslandHost.Restore(job.Spec, snapshot.State, scoring);
        }
        else
        {
            throw new JobException(
                JobError.Faulted,
                $"The checkpoint of island {opening.Island} is missing from the stored state. Run the job again.");
        }

        return new HeadStart(job.Spec, host, scoring, siloAttempt.Share, siloAttempt.Ended);
    }

    private void Occupy(ResidentIsland island)
    {
        resident = island;
        island.Attempt.Islands[island.Index] = island;

        // An order may last for days without a message, so the attempt's end, and not idleness, is what frees the island.
        DelayDeactivation(TimeSpan.MaxValue);
        var reason = new DeactivationReason(DeactivationReasonCode.ApplicationRequested, "The attempt is over.");
        onAttemptEnd = island.Attempt.Ended.Register(() => GrainContext.Deactivate(reason));
    }

    private void Vacate()
    {
        onAttemptEnd.Unregister();
        resident?.Attempt.Islands.TryRemove(KeyValuePair.Create(resident.Index, resident));
        resident = null;
    }
}
