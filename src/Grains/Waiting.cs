namespace OptCluster.Grains;

internal static class Waiting
{
    /// <summary>As <see cref="Task.WhenAll(Task[])"/>, but throws at the first fault, since the other tasks may have days to run.</summary>
    /// <remarks>It wakes no thread of the thread pool, as <see cref="Task.WhenEach(Task[])"/> would for every island of every epoch.</remarks>
    public static Task AllSucceed(Task[] tasks)
    {
        var (first, left) = (new TaskCompletionSource<Task>(), tasks.Length);
        var onEnd = (Task task) =>
        {
            if (!task.IsCompletedSuccessfully || Interlocked.Decrement(ref left) == 0)
            {
                // Reading a later fault keeps it from being reported as unobserved.
                _ = task.Exception;
                first.TrySetResult(task);
            }
        };
        foreach (var task in tasks)
        {
            task.ContinueWith(onEnd, CancellationToken.None, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);
        }

        return tasks.Length == 0 ? Task.CompletedTask : first.Task.Unwrap();
    }

    /// <summary>Whether the task ends, in whatever way, within the wait.</summary>
    public static async Task<bool> EndsWithin(this Task task, TimeSpan wait)
    {
        await task.WaitAsync(wait).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        return task.IsCompleted;
    }
}
