using System.Collections.Concurrent;

namespace OptCluster.Search;

/// <summary>
/// A fixed set of threads for computation, so that neither Orleans' scheduler nor the thread pool ever waits behind it.
/// Work that awaits something resumes on these threads, and holds none of them meanwhile.
/// </summary>
internal sealed class ComputePool : TaskScheduler, IDisposable
{
    // Formulas and parsers recurse to their stated limits, for which the smallest platform default would be too little.
    private const int StackBytes = 8 << 20;

    private readonly BlockingCollection<Task> queue = [];

    public ComputePool(int threads)
    {
        Threads = threads;
        for (var i = 0; i < threads; i++)
        {
            new Thread(Work, StackBytes) { IsBackground = true, Name = $"compute {i}" }.Start();
        }
    }

    public int Threads { get; }

    public bool HasWaitingWork => queue.Count > 0;

    public override int MaximumConcurrencyLevel => Threads;

    public Task<T> Run<T>(Func<Task<T>> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.DenyChildAttach, this).Unwrap();

    public Task<T> Run<T>(Func<T> work) => Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.DenyChildAttach, this);

    public void Dispose() => queue.CompleteAdding();

    protected override void QueueTask(Task task)
    {
        try
        {
            queue.Add(task);
        }
        catch (InvalidOperationException)
        {
            // An abandoned order may resume after the pool has closed, and needs a thread only to unwind.
            ThreadPool.QueueUserWorkItem(_ => TryExecuteTask(task));
        }
    }

    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => false;

    protected override IEnumerable<Task> GetScheduledTasks() => queue.ToArray();

    private void Work()
    {
        foreach (var task in queue.GetConsumingEnumerable())
        {
            TryExecuteTask(task);
        }
    }
}
