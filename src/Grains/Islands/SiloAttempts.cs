using OptCluster.Running;

namespace OptCluster.Grains.Islands;

/// <summary>The attempts at work on this silo: at most one for each job, and that the latest.</summary>
internal sealed class SiloAttempts(ComputePool pool)
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, SiloAttempt> byJob = [];

    public SiloAttempt[] All
    {
        get
        {
            lock (gate)
            {
                return [.. byJob.Values];
            }
        }
    }

    /// <summary>The attempt's tenancy, begun now if need be, which ends that of an earlier attempt.</summary>
    public SiloAttempt Enter(JobTicket ticket)
    {
        TryEnd(ticket with { Attempt = ticket.Attempt - 1 });
        lock (gate)
        {
            if (!byJob.ContainsKey(ticket.Job))
            {
                byJob[ticket.Job] = new SiloAttempt(ticket, pool.NewShare());
            }
        }

        return Of(ticket);
    }

    public SiloAttempt Of(JobTicket ticket) => Find(ticket) ?? throw Faults.Superseded(ticket.Attempt);

    public SiloAttempt? Find(JobTicket ticket)
    {
        lock (gate)
        {
            return byJob.TryGetValue(ticket.Job, out var siloAttempt) && siloAttempt.Ticket.Attempt == ticket.Attempt ? siloAttempt : null;
        }
    }

    /// <summary>Ends the job's tenancy, if any. Returns false, and leaves it, if it belongs to a later attempt.</summary>
    public bool TryEnd(JobTicket ticket)
    {
        SiloAttempt? siloAttempt;
        lock (gate)
        {
            if (byJob.TryGetValue(ticket.Job, out siloAttempt) && siloAttempt.Ticket.Attempt > ticket.Attempt)
            {
                return false;
            }

            byJob.Remove(ticket.Job);
        }

        siloAttempt?.Dispose();
        return true;
    }
}
