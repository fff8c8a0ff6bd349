namespace OptCluster.Grains;

internal static class Waiting
{
    /// <summary>
    /// As <see cref="Task.WhenAll(Task[])"/>, but throws at the first fault,
    /// since the other tasks may have days to run.
    /// </summary>
    /// <remarks>
    /// Unlike <see cref="Task.WhenEach(Task[])"/>, it does not wake a thread of the thread pool for
    /// every island of every epoch.
    /// </remarks>
    public static Task AllSucceed(Task[] tasks)
    {
        // The task that decides the outcome: the first to fail, or else the last to succeed.
        var decisive = new TaskCompletionSource<Task>();
        var remaining = tasks.Length;
        var onEnd = (Task task) =>
        {
            if (!task.IsCompletedSuccessfully || Interlocked.Decrement(ref remaining) == 0)
            {
                // Reading a later fault keeps it from being reported as unobserved.
                _ = task.Exception;
                decisive.TrySetResult(task);
            }
        };
        foreach (var task in tasks)
        {
            task.ContinueWith(onEnd, CancellationToken.None, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);
        }

        return tasks.Length == 0 ? Task.CompletedTask : decisive.Task.Unwrap();
    }

    /// <summary>Whether the task ends, in whatever way, within the wait.</summary>
    public static async Task<bool> EndsWithin(this Task task, TimeSpan wait)
    {
        await task.WaitAsync(wait)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        return task.IsCompleted;
    }
}
