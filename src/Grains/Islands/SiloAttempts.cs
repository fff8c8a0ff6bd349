using OptCluster.Running;

namespace OptCluster.Grains.Islands;

/// <summary>The attempts at work on this silo. Of each job, only the latest attempt is kept.</summary>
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

    /// <summary>
    /// Ends any earlier attempt of the job, and returns the ticket's attempt, which it adds if that is new here.
    /// </summary>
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
            var siloAttempt = byJob.GetValueOrDefault(ticket.Job);
            return siloAttempt?.Ticket.Attempt == ticket.Attempt ? siloAttempt : null;
        }
    }

    /// <summary>
    /// Ends this silo's attempt of the job, if any. If that attempt is later than the ticket's, it is left alone, and
    /// the result is false.
    /// </summary>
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
