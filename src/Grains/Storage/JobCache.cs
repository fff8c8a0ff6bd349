using OptCluster.Input;
using OptCluster.Jobs;
using OptCluster.Running;

namespace OptCluster.Grains.Storage;

/// <summary>
/// Fetches and reads a job once on this silo, for its coordinator and all of its islands,
/// and keeps it until the job stops.
/// </summary>
internal sealed class JobCache(IGrainFactory grains, ComputePool pool)
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, (JobTicket Ticket, Task<Job> Job)> jobs = [];

    public JobTicket[] Tickets
    {
        get
        {
            lock (gate)
            {
                return [.. jobs.Values.Select(entry => entry.Ticket)];
            }
        }
    }

    public Task<Job> Get(JobTicket ticket)
    {
        lock (gate)
        {
            var isKnown = jobs.TryGetValue(ticket.Job, out var entry)
                && entry.Ticket.Revision.Id == ticket.Revision.Id
                && entry.Job is { IsFaulted: false, IsCanceled: false };
            var job = isKnown ? entry.Job : Task.Run(() => Fetch(ticket));
            var latestTicket = isKnown && entry.Ticket.Attempt > ticket.Attempt ? entry.Ticket : ticket;
            jobs[ticket.Job] = (latestTicket, job);
            return job;
        }
    }

    /// <summary>Checks a job on a compute thread, without keeping it.</summary>
    public async Task<Job> Read(JobSource source)
    {
        try
        {
            return await pool.NewShare().Run(() => JobReader.Read(source));
        }
        catch (InputException mistake)
        {
            throw new JobException(JobError.Refused, mistake.Message);
        }
        catch (Exception fault) when (Faults.IsOwn(fault))
        {
            throw Faults.Blame("Reading the job", fault);
        }
    }

    public void Keep(JobTicket ticket, Job job)
    {
        lock (gate)
        {
            jobs[ticket.Job] = (ticket, Task.FromResult(job));
        }
    }

    /// <summary>Returns false, and keeps the job, if a later attempt is using it.</summary>
    public bool TryForget(JobTicket ticket)
    {
        lock (gate)
        {
            if (jobs.TryGetValue(ticket.Job, out var entry) && entry.Ticket.Attempt > ticket.Attempt)
            {
                return false;
            }

            jobs.Remove(ticket.Job);
            return true;
        }
    }

    private async Task<Job> Fetch(JobTicket ticket)
    {
        var source = await grains.JobSource(ticket.Job).Get();
        return await Read(source with { Extensions = ticket.Revision.Extensions });
    }
}
