using OptCluster.Grains.Diagnostics;
using OptCluster.Search;

namespace OptCluster.Grains.Coordinator;

/// <summary>Runs an attempt's epochs, on a compute thread: it has the loop plan each one, and the islands carry it out.</summary>
internal sealed class EpochDriver(
    Job job,
    EpochLoop loop,
    AttemptIslands islands,
    JobRecord record,
    CoordinatorServices services)
{
    private readonly JobTicket ticket = record.Ticket;
    private readonly string? traceParent = record.TraceParent;
    private readonly TimeProvider time = services.Time;
    private long lastEpochEnd = services.Time.GetTimestamp();
    private bool ordersAreShort = !job.Problem.IsExpensive;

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
        var began = time.GetUtcNow();
        var evaluationsBefore = ledger.Evaluations;
        var failuresBefore = ledger.Failures;
        var migrantsBefore = ledger.Migrants;
        var (assignments, openings) = Decide(Plan);
        if (assignments.Count == 0)
        {
            return false;
        }

        var isTraced = Epochs == 0 || Spans.IsSampled(ledger.Epoch + 1);
        using var span = isTraced ? Spans.OfJob("job.epoch", ticket, traceParent, began) : null;
        span?.SetTag(Spans.EpochTag, ledger.Epoch + 1).SetTag("optcluster.islands", assignments.Count);
        if (ledger.Migrants > migrantsBefore)
        {
            using var migration = Spans.Within("job.migration", began);
            migration?.SetTag("optcluster.migrants", ledger.Migrants - migrantsBefore);
        }

        if (openings is not null)
        {
            await islands.Open(openings);
            if (Epochs == 0)
            {
                // Bringing the islands up is start-up, and does not count as time spent searching.
                lastEpochEnd = time.GetTimestamp();
            }
        }

        var reports = await islands.RunOrders(assignments, ordersAreShort, abandoned);
        abandoned.ThrowIfCancellationRequested();
        var duration = Decide(() => CompleteEpoch(reports));
        var best = ledger.Standing.IsFeasible ? job.Spec.Orient(ledger.Standing.Objective) : (double?)null;
        var figures = new EpochFigures(
            ledger.Evaluations - evaluationsBefore,
            ledger.Failures - failuresBefore,
            ledger.Migrants - migrantsBefore,
            duration,
            best);
        services.Metrics.Epoch(ticket.Job, figures);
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
        lastEpochEnd = now;
        ordersAreShort = duration < services.Options.ShortOrder * reports.Length;
        Epochs++;
        return duration;
    }

    /// <summary>Runs a step of the loop under the gate, and reports what the algorithm throws as the job's own fault.</summary>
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
