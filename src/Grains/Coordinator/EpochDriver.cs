using OptCluster.Grains.Diagnostics;
using OptCluster.Search;

namespace OptCluster.Grains.Coordinator;

/// <summary>Runs an attempt's epochs, on a compute thread: it has the loop plan each one, and the islands carry it out.</summary>
internal sealed class EpochDriver(Job job, EpochLoop loop, AttemptIslands islands, JobRecord record, CoordinatorServices services)
{
    private readonly JobTicket ticket = record.Ticket;
    private readonly string? traceParent = record.TraceParent;
    private readonly TimeProvider time = services.Time;
    private long lastEpochEnd = services.Time.GetTimestamp();
    private bool ordersAreBrief = !job.Problem.IsExpensive;

    /// <summary>Held while the loop changes. Whoever holds it may read the loop from another thread.</summary>
    public Lock Gate { get; } = new();

    /// <summary>The epochs that this attempt has finished.</summary>
    public long Epochs { get; private set; }

    public TimeSpan SinceLastEpoch => time.GetElapsedTime(Volatile.Read(ref lastEpochEnd));

    /// <summary>Runs one epoch, or returns false if the job is over.</summary>
    public async Task<bool> Advance(CancellationToken abandoned)
    {
        abandoned.ThrowIfCancellationRequested();
        var ledger = loop.Ledger;
        var (began, evaluations, failures, migrants) = (time.GetUtcNow(), ledger.Evaluations, ledger.Failures, ledger.Migrants);
        var (assignments, openings) = Decide(Plan);
        if (assignments.Count == 0)
        {
            return false;
        }

        using var span = Epochs == 0 || Spans.IsSampled(ledger.Epoch + 1) ? Spans.OfJob("job.epoch", ticket, traceParent, began) : null;
        span?.SetTag(Spans.EpochTag, ledger.Epoch + 1).SetTag("optcluster.islands", assignments.Count);
        if (ledger.Migrants > migrants)
        {
            Spans.Within("job.migration", began)?.SetTag("optcluster.migrants", ledger.Migrants - migrants).Dispose();
        }

        if (openings is not null)
        {
            await islands.Open(openings);

            // Bringing the islands up is start-up, not search.
            lastEpochEnd = Epochs == 0 ? time.GetTimestamp() : lastEpochEnd;
        }

        var reports = await islands.RunOrders(assignments, ordersAreBrief, abandoned);
        abandoned.ThrowIfCancellationRequested();
        var duration = Decide(() => CompleteEpoch(reports));
        var best = ledger.Standing.IsFeasible ? job.Spec.Orient(ledger.Standing.Objective) : (double?)null;
        services.Metrics.Epoch(ticket.Job, new(ledger.Evaluations - evaluations, ledger.Failures - failures, ledger.Migrants - migrants, duration, best));
        span?.SetTag("optcluster.evaluations", ledger.Evaluations).SetTag("optcluster.best", best);
        return true;
    }

    private (IReadOnlyList<Assignment> Assignments, ILookup<SiloInfo, IslandOpening>? Openings) Plan()
    {
        var assignments = loop.Plan();
        return (assignments, islands.Place(assignments, loop.Ledger.Islands));
    }

    private TimeSpan CompleteEpoch(Report[] reports)
    {
        var now = time.GetTimestamp();
        var duration = time.GetElapsedTime(lastEpochEnd, now);
        loop.CompleteEpoch(reports, duration);
        (lastEpochEnd, ordersAreBrief) = (now, duration < services.Options.ShortOrder * reports.Length);
        Epochs++;
        return duration;
    }

    private T Decide<T>(Func<T> decision)
    {
        try
        {
            lock (Gate)
            {
                return decision();
            }
        }
        catch (Exception fault) when (Faults.IsOwn(fault))
        {
            throw Faults.Blame("The algorithm", fault);
        }
    }
}
