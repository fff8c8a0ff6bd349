namespace OptCluster.Grains;

internal static class Waiting
{
    /// <summary>As <see cref="Task.WhenAll(Task[])"/>, but throws at the first fault, since the other tasks may have days to run.</summary>
    public static async Task AllSucceed(IEnumerable<Task> tasks)
    {
        await foreach (var task in Task.WhenEach(tasks))
        {
            await task;
        }
    }

    /// <summary>Whether the task ends, in whatever way, within the wait.</summary>
    public static async Task<bool> EndsWithin(this Task task, TimeSpan wait)
    {
        await task.WaitAsync(wait).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        return task.IsCompleted;
    }
}
