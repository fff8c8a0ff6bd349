using System.Diagnostics;
using OptCluster.Search;

namespace OptCluster.Running;

/// <summary>
/// A fixed set of threads for computation, so that neither Orleans' scheduler nor the thread pool ever waits behind it.
/// Work that awaits something resumes on these threads, and holds none of them meanwhile.
/// </summary>
internal sealed class ComputePool : TaskScheduler, IComputeThreads, IDisposable
{
    // At an epoch's end, a turn lasts an eighth of what its order has had so far, so that a long order needs few turns.
    private const int TurnsAtEnd = 8;

    // Switching between one job's islands gains nothing and costs cache, so that is done only every 50 ms. Another job may have
    // epochs of a millisecond, so it is let in after 2 ms.
    private static readonly long SliceWithinShare = Stopwatch.Frequency / 20;
    private static readonly long SliceBetweenShares = Stopwatch.Frequency / 500;
    private static readonly long ShortestSlice = Stopwatch.Frequency / 4_000;

    private readonly FairQueue queue;
    private readonly FairQueue.Lane lane;

    public ComputePool(int threads)
        : this(new FairQueue(), threads)
    {
        // Formulas and parsers recurse up to their stated limits, which needs more stack than some platforms give by default.
        const int StackBytes = 8 << 20;
        for (var i = 0; i < threads; i++)
        {
            new Thread(queue.Serve, StackBytes) { IsBackground = true, Name = $"compute {i}" }.UnsafeStart();
        }
    }

    private ComputePool(FairQueue queue, int threads)
    {
        this.queue = queue;
        lane = new FairQueue.Lane(task => TryExecuteTask(task));
        Threads = threads;
    }

    public int Threads { get; }

    /// <summary>Whether some task waits for a thread.</summary>
    public bool IsWanted => queue.Waiting > 0;

    public override int MaximumConcurrencyLevel => Threads;

    /// <summary>
    /// Another scheduler on the same threads, as for one job. All shares that have work get equal time, however many
    /// tasks each has and however long they are.
    /// </summary>
    public ComputePool NewShare() => new(queue, Threads);

    /// <inheritdoc/>
    /// <remarks>Work that is no part of an epoch leaves <paramref name="worked"/> out, and takes no short turns.</remarks>
    public bool ShouldYield(long since, long worked = long.MaxValue)
    {
        var waiting = queue.Waiting;
        return waiting > 0 && Stopwatch.GetTimestamp() - since > SliceFor(waiting, worked);
    }

    public Task<T> Run<T>(Func<Task<T>> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.DenyChildAttach, this).Unwrap();

    public Task<T> Run<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.DenyChildAttach, this);

    /// <summary>
    /// Offers idle work, which the next thread that finds no task runs once. It must not throw, and should return as
    /// soon as the pool <see cref="IsWanted"/>.
    /// </summary>
    public void Offer(LinkedListNode<Action> idleWork) => queue.Offer(idleWork);

    public void Withdraw(LinkedListNode<Action> idleWork) => queue.Withdraw(idleWork);

    /// <summary>Ends the threads, for every share, once the waiting work is done.</summary>
    public void Dispose() => queue.Close();

    protected override void QueueTask(Task task)
    {
        if (!queue.TryAdd(lane, task))
        {
            // An abandoned order may resume after the pool has closed, and needs a thread only to unwind.
            ThreadPool.QueueUserWorkItem(_ => TryExecuteTask(task));
        }
    }

    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => false;

    protected override IEnumerable<Task> GetScheduledTasks() => lane.Tasks.ToArray();

    /// <summary>The stopwatch ticks for which work may hold a thread while other work waits.</summary>
    private long SliceFor(int waiting, long worked)
    {
        var isAnotherShareWaiting = waiting > lane.Tasks.Count;
        if (isAnotherShareWaiting)
        {
            return SliceBetweenShares;
        }

        // An epoch's last few orders take short turns, so that they end together and no thread idles while one of them runs on.
        var isEndOfEpoch = Threads > 1 && waiting <= Threads;
        return isEndOfEpoch ? Math.Clamp(worked / TurnsAtEnd, ShortestSlice, SliceWithinShare) : SliceWithinShare;
    }
}
