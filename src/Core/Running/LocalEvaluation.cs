using OptCluster.Evaluations;
using OptCluster.Model;
using OptCluster.Programs;

namespace OptCluster.Running;

/// <summary>
/// Joins one job's queue to a worker in this process, with no silo. It does nothing unless the job has a program or a
/// plugin.
/// </summary>
internal sealed class LocalEvaluation(Problem problem, Worker? sharedWorker = null)
{
    private readonly string id = Guid.NewGuid().ToString();
    private readonly TaskCompletionSource closing = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private EvaluationQueue? queue;
    private Task upkeep = Task.CompletedTask;

    public ScorerContext ContextFor(int island) => problem is UserCodeProblem { Code: var code }
        ? new QueueContext(island, queue ??= Open(code))
        : new ScorerContext(island);

    /// <summary>Returns when the job's processes and folders are gone.</summary>
    public Task Close()
    {
        closing.TrySetResult();
        return upkeep;
    }

    private EvaluationQueue Open(UserCode code)
    {
        var worker = sharedWorker ?? Worker.Local(Environment.ProcessorCount);
        var opened = new EvaluationQueue(new MemoryJournal(), TimeProvider.System);
        opened.WorkAwaits += _ => worker.Admit(id, code, sync => Task.FromResult(opened.Sync(sync)));
        upkeep = MaintainQueue(opened, worker);
        return opened;
    }

    /// <summary>Does what a queue needs of its host until the run closes, and then frees the worker.</summary>
    private async Task MaintainQueue(EvaluationQueue opened, Worker worker)
    {
        while (!closing.Task.IsCompleted)
        {
            opened.SetLiveWorkers([worker.Name]);
            await opened.Flush().ConfigureAwait(false);
            await closing.Task.WaitAsync(EvaluationQueue.Pulse).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        var freeing = sharedWorker is null ? worker.DisposeAsync().AsTask() : worker.Release(id);
        await freeing.ConfigureAwait(false);
    }
}
