using System.Buffers;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Running;

/// <summary>
/// Runs an island's orders on a pool. Between two orders, a thread with nothing else to do starts on the generations of
/// the next order's <see cref="Order.Delay"/>, in the guess that it will be like the last. If the guess was wrong, the
/// island goes back to its state at the last report. So a head start changes when a generation runs, and never its
/// outcome.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore needs no disposal unless its wait handle is used.")]
internal sealed class HeadStart
{
    // A head start needs a copy of the island's state. A larger island has long epochs, and would gain little.
    private const int MostGenes = 1_000_000;

    private static readonly OrderProgress NotBegun = new(0, 0, null);

    private readonly SearchSpec spec;
    private readonly ScorerContext scoring;
    private readonly ComputePool pool;
    private readonly CancellationToken abandoned;
    private readonly LinkedListNode<Action> idleWork;
    private readonly ArrayBufferWriter<byte> lastReported = new();
    private readonly SemaphoreSlim turn = new(1);
    private volatile IslandHost host;

    // The progress to show in place of the host's own counts, while those are for an order other than the latest one.
    private volatile OrderProgress? shown;

    // The orders and saves that hold the turn or wait for it. A head start stops for them.
    private int callers;
    private bool hasThrown;

    public HeadStart(SearchSpec spec, IslandHost host, ScorerContext scoring, ComputePool pool, CancellationToken abandoned)
    {
        this.spec = spec;
        this.host = host;
        this.scoring = scoring;
        this.pool = pool;
        this.abandoned = abandoned;
        idleWork = new LinkedListNode<Action>(() => _ = RunAhead());
        abandoned.Register(() => pool.Withdraw(idleWork));
    }

    /// <summary>
    /// An island whose generations take longer gets no head start. A checkpoint would have to wait for the generation
    /// under way, and the time limit could not cut it short.
    /// </summary>
    public TimeSpan LongestGeneration { get; init; } = TimeSpan.FromMilliseconds(100);

    /// <summary>The generations of the next order that may be run before it comes.</summary>
    public int MostLead { get; private set; }

    /// <summary>The generations of the next order that have been run.</summary>
    public int Lead => host.Lead;

    /// <summary>May be called from any thread. A head start does not show until its order has come.</summary>
    public OrderProgress Peek() => shown ?? host.Peek();

    public Task<Report> Run(Assignment assignment)
    {
        shown = NotBegun;
        return InTurn(() => RunOrder(assignment));
    }

    /// <summary>The state as of the last report.</summary>
    public Task<byte[]> Save() =>
        InTurn(() => pool.Run(() => host.Lead > 0 ? lastReported.WrittenSpan.ToArray() : host.Save()));

    private async Task<Report> RunOrder(Assignment assignment)
    {
        if (host.Lead > 0 && (hasThrown || !host.CanKeepLead(assignment)))
        {
            host = await pool.Run(() => IslandHost.Restore(spec, lastReported.WrittenSpan.ToArray(), scoring));
        }

        MostLead = 0;
        hasThrown = false;
        var start = Stopwatch.GetTimestamp();
        var running = host.Run(assignment, pool, abandoned);
        shown = null;
        var report = await running;
        var isQuick = Stopwatch.GetElapsedTime(start) < LongestGeneration * report.Generations;

        // A program's evaluations are too dear to risk, and have effects of their own.
        MostLead = isQuick && !spec.Problem.IsExpensive && host.Genes <= MostGenes ? assignment.Order.Delay : 0;
        shown = MostLead > 0 ? host.Peek() : null;
        return report;
    }

    private bool MayGoOn() => host.Lead < MostLead && !hasThrown && !abandoned.IsCancellationRequested && host.MayStepAhead;

    private async Task<T> InTurn<T>(Func<Task<T>> work)
    {
        Interlocked.Increment(ref callers);
        await turn.WaitAsync(CancellationToken.None);
        try
        {
            return await work();
        }
        finally
        {
            Interlocked.Decrement(ref callers);
            EndTurn();
        }
    }

    private async Task RunAhead()
    {
        if (!turn.Wait(0, CancellationToken.None))
        {
            return;
        }

        try
        {
            while (Volatile.Read(ref callers) == 0 && !pool.IsWanted && MayGoOn())
            {
                if (host.Lead == 0)
                {
                    lastReported.ResetWrittenCount();
                    host.Save(lastReported);
                }

                await host.StepAhead(abandoned);
            }
        }
        catch (Exception)
        {
            // If an order does ask for that generation, it throws again, to a caller who can report it.
            hasThrown = true;
        }
        finally
        {
            EndTurn();
        }
    }

    private void EndTurn()
    {
        var mayGoOn = MayGoOn();
        turn.Release();
        if (mayGoOn)
        {
            pool.Offer(idleWork);
        }
    }
}
