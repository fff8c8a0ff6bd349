using OptCluster.Search;

namespace OptCluster.Grains.Islands;

/// <summary>The attempts at work on this silo: at most one for each job, and that the latest.</summary>
internal sealed class Tenancies(ComputePool pool)
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, Tenancy> byJob = [];

    public Tenancy[] All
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
    public Tenancy Enter(JobTicket ticket)
    {
        TryEnd(ticket with { Attempt = ticket.Attempt - 1 });
        lock (gate)
        {
            if (!byJob.ContainsKey(ticket.Job))
            {
                byJob[ticket.Job] = new Tenancy(ticket, pool.NewShare());
            }
        }

        return Of(ticket);
    }

    public Tenancy Of(JobTicket ticket) => Find(ticket) ?? throw Faults.Superseded(ticket.Attempt);

    public Tenancy? Find(JobTicket ticket)
    {
        lock (gate)
        {
            return byJob.TryGetValue(ticket.Job, out var tenancy) && tenancy.Ticket.Attempt == ticket.Attempt ? tenancy : null;
        }
    }

    /// <summary>Ends the job's tenancy, if any. Returns false, and leaves it, if it belongs to a later attempt.</summary>
    public bool TryEnd(JobTicket ticket)
    {
        Tenancy? tenancy;
        lock (gate)
        {
            if (byJob.TryGetValue(ticket.Job, out tenancy) && tenancy.Ticket.Attempt > ticket.Attempt)
            {
                return false;
            }

            byJob.Remove(ticket.Job);
        }

        tenancy?.Dispose();
        return true;
    }
}
