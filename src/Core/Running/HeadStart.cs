using System.Buffers;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Running;

/// <summary>
/// Runs an island's orders on a pool. Between them, a thread with nothing else to do starts on the next order's <see cref="Order.Delay"/>,
/// in the guess that it will be like the last. A wrong guess is undone, so this changes when things happen, and never what.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore whose wait handle is never asked for holds nothing to release.")]
internal sealed class HeadStart
{
    // An island keeps a copy of its state to go back to, and a larger one has epochs long enough to hide its messages anyway.
    private const int MostGenes = 1_000_000;

    private static readonly OrderProgress NotBegun = new(0, 0, null);

    private readonly SearchSpec spec;
    private readonly ScorerContext scoring;
    private readonly ComputePool pool;
    private readonly CancellationToken abandoned;
    private readonly LinkedListNode<Action> chore;
    private readonly ArrayBufferWriter<byte> lastReported = new();
    private readonly SemaphoreSlim turn = new(1);
    private volatile IslandHost host;

    // What a status is told while the host's own counts belong to another order than the latest.
    private volatile OrderProgress? shown;
    private int callers;
    private bool hasThrown;

    public HeadStart(SearchSpec spec, IslandHost host, ScorerContext scoring, ComputePool pool, CancellationToken abandoned)
    {
        (this.spec, this.host, this.scoring, this.pool, this.abandoned) = (spec, host, scoring, pool, abandoned);
        chore = new LinkedListNode<Action>(() => _ = RunAhead());
        abandoned.Register(() => pool.Withdraw(chore));
    }

    /// <summary>A slower island gets no head start: a checkpoint would wait for the generation under way, and no time limit cuts that one short.</summary>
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
    public Task<byte[]> Save() => InTurn(() => pool.Run(() => host.Lead > 0 ? lastReported.WrittenSpan.ToArray() : host.Save()));

    private async Task<Report> RunOrder(Assignment assignment)
    {
        if (host.Lead > 0 && (hasThrown || !host.CanKeepLead(assignment)))
        {
            host = await pool.Run(() => IslandHost.Restore(spec, lastReported.WrittenSpan.ToArray(), scoring));
        }

        (MostLead, hasThrown) = (0, false);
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
            pool.Offer(chore);
        }
    }
}
