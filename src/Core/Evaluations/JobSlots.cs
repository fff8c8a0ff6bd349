using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;

namespace OptCluster.Evaluations;

/// <summary>One job in a slot pool: its connection to its queue, its share of the slots, and its idle runners.</summary>
internal sealed class JobSlots(RunnerFactory runners, WorkerQueueClient queue)
{
    private readonly ConcurrentStack<IRunner> idle = [];

    public WorkerQueueClient Queue => queue;

    /// <summary>The slots that serve it now. The pool's lock guards this and the next two.</summary>
    public int Slots { get; set; }

    public TimeSpan SlotTime { get; set; }

    public bool IsLeaving { get; set; }

    /// <summary>Completes when its last slot has left for good.</summary>
    public TaskCompletionSource Emptied { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Completes when nothing of it is left.</summary>
    public TaskCompletionSource Closed { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Runs one evaluation on the calling slot, if there is one to be had.</summary>
    public void RunNext()
    {
        // Never disposed of: it has no timer, and its cancellation may still be under way.
        var cancellation = new CancellationTokenSource();
        if (queue.Take(cancellation) is not { } work)
        {
            return;
        }

        Outcome? outcome = null;
        try
        {
            outcome = Run(work, cancellation.Token);
        }
        catch (OperationCanceledException)
        {
            // Unwanted work has no outcome.
        }
        catch (Exception error)
        {
            var isExplained = error is UnrunnableException or IOException or UnauthorizedAccessException or Win32Exception;
            queue.Refuse($"{runners.Title} cannot run: {(isExplained ? error.Message : error.ToString())}");
        }

        queue.Finish(work, outcome);
    }

    /// <summary>Closes its runners side by side, since each gives its process a moment to exit.</summary>
    public Task CloseRunners() => Task.WhenAll(idle.Select(runner =>
        Task.Factory.StartNew(runner.Dispose, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)));

    private Outcome Run(Work work, CancellationToken cancellation)
    {
        var runner = idle.TryPop(out var warm) ? warm : runners.Open();
        try
        {
            var start = Stopwatch.GetTimestamp();
            var outcome = runner.Run(work.Values, cancellation);
            return outcome with { Seconds = Stopwatch.GetElapsedTime(start).TotalSeconds };
        }
        finally
        {
            idle.Push(runner);
        }
    }
}
