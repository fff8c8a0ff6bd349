using OptCluster.Problems;

namespace OptCluster.Programs.Scheduling;

/// <summary>Runs one job's program or plugin on this machine's slots, with no silo. For any other problem it does nothing.</summary>
internal sealed class LocalEvaluation(Problem problem, SlotPool? sharedSlots = null)
{
    private readonly string id = Guid.NewGuid().ToString();
    private readonly TaskCompletionSource closing = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private EvaluationQueue? queue;
    private Task tending = Task.CompletedTask;

    public static SlotPool NewSlots(int count) => new("local", count);

    public ScorerContext ContextFor(int island) => new(island) { Queue = problem is UserCodeProblem { Code: var code } ? queue ??= Open(code) : null };

    /// <summary>Returns when the job's processes and folders are gone.</summary>
    public Task Close()
    {
        closing.TrySetResult();
        return tending;
    }

    private EvaluationQueue Open(UserCode code)
    {
        var slots = sharedSlots ?? NewSlots(Environment.ProcessorCount);
        var opened = new EvaluationQueue(new MemoryJournal(), TimeProvider.System);
        opened.WorkAwaits += _ => slots.Admit(id, code, sync => Task.FromResult(opened.Sync(sync)));
        tending = Tend(opened, slots);
        return opened;
    }

    private async Task Tend(EvaluationQueue opened, SlotPool slots)
    {
        while (!closing.Task.IsCompleted)
        {
            opened.SetLiveWorkers([slots.Name]);
            await opened.Flush().ConfigureAwait(false);
            await closing.Task.WaitAsync(EvaluationQueue.Pulse).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await (sharedSlots is null ? slots.DisposeAsync().AsTask() : slots.Release(id)).ConfigureAwait(false);
    }
}
