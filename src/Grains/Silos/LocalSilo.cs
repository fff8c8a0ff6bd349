using System.Collections.Concurrent;
using OptCluster.Grains.Islands;
using OptCluster.Grains.Storage;
using OptCluster.Jobs.Results;

namespace OptCluster.Grains.Silos;

/// <summary>This silo: what it offers, which jobs it has a part in, and whether it is leaving.</summary>
internal sealed class LocalSilo(
    ILocalSiloDetails details,
    GrainOptions options,
    SiloAttempts attempts,
    JobCache cache,
    IEnumerable<IJobHooks> hooks) : IDisposable
{
    private readonly CancellationTokenSource gone = new();
    private volatile bool isLeaving;

    public SiloAddress Address => details.SiloAddress;

    public bool IsLeaving => isLeaving;

    /// <summary>Cancelled when the time for handing work over has passed.</summary>
    public CancellationToken Gone => gone.Token;

    /// <summary>The jobs whose coordinators are at work here, as a set.</summary>
    public ConcurrentDictionary<string, bool> Coordinated { get; } = new();

    /// <summary>The jobs of which something is held in memory here.</summary>
    public JobTicket[] Held => [.. attempts.All.Select(siloAttempt => siloAttempt.Ticket).Union(cache.Tickets)];

    public SiloInfo Describe()
    {
        var working = attempts.All;
        return new SiloInfo(Address, options.Threads, options.Slots, options.AllowCode, ResultBuilder.Version)
        {
            Jobs = working.Length,
            Islands = working.Sum(siloAttempt => siloAttempt.Islands.Count),
            IsLeaving = IsLeaving,
        };
    }

    public async Task Release(JobTicket ticket, bool jobHasStopped)
    {
        // If the job has been resumed meanwhile, a later attempt is using it, and TryEnd or TryForget refuses.
        if (!attempts.TryEnd(ticket))
        {
            return;
        }

        if (jobHasStopped && cache.TryForget(ticket))
        {
            await Task.WhenAll(hooks.Select(hook => hook.Release(ticket.Job)));
        }
    }

    public void BeginLeaving() => isLeaving = true;

    /// <summary>Abandons whatever has not been handed over.</summary>
    public void Dispose()
    {
        isLeaving = true;
        gone.Cancel();
        foreach (var siloAttempt in attempts.All)
        {
            attempts.TryEnd(siloAttempt.Ticket);
        }
    }
}
