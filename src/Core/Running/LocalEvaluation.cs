using OptCluster.Evaluations;
using OptCluster.Model;
using OptCluster.Programs;

namespace OptCluster.Running;

/// <summary>Runs one job's program or plugin on this machine's slots, with no silo. For any other problem it does nothing.</summary>
internal sealed class LocalEvaluation(Problem problem, Worker? sharedWorker = null)
{
    private readonly string id = Guid.NewGuid().ToString();
    private readonly TaskCompletionSource closing = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private EvaluationQueue? queue;
    private Task tending = Task.CompletedTask;

    public ScorerContext ContextFor(int island) => problem is UserCodeProblem { Code: var code }
        ? new QueueContext(island, queue ??= Open(code))
        : new ScorerContext(island);

    /// <summary>Returns when the job's processes and folders are gone.</summary>
    public Task Close()
    {
        closing.TrySetResult();
        return tending;
    }

    private EvaluationQueue Open(UserCode code)
    {
        var worker = sharedWorker ?? Worker.Local(Environment.ProcessorCount);
        var opened = new EvaluationQueue(new MemoryJournal(), TimeProvider.System);
        opened.WorkAwaits += _ => worker.Admit(id, code, sync => Task.FromResult(opened.Sync(sync)));
        tending = Tend(opened, worker);
        return opened;
    }

    private async Task Tend(EvaluationQueue opened, Worker worker)
    {
        while (!closing.Task.IsCompleted)
        {
            opened.SetLiveWorkers([worker.Name]);
            await opened.Flush().ConfigureAwait(false);
            await closing.Task.WaitAsync(EvaluationQueue.Pulse).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await (sharedWorker is null ? worker.DisposeAsync().AsTask() : worker.Release(id)).ConfigureAwait(false);
    }
}
