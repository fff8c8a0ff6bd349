using OptCluster.Grains.Silos;
using OptCluster.Grains.Storage;
using OptCluster.Programs;
using Orleans.Concurrency;

namespace OptCluster.Grains.Evaluations;

/// <summary>
/// The only way by which a job's code reaches a silo's slots,
/// and so where <see cref="GrainOptions.AllowCode"/> is enforced.
/// </summary>
[GrainType("evaluator"), Reentrant, PinnedPlacement]
internal sealed class WorkerGrain(Worker worker, JobCache cache, GrainOptions options) : Grain, IWorkerGrain
{
    public async Task Wake(JobTicket ticket)
    {
        if (options is not { AllowCode: true, Slots: > 0 })
        {
            return;
        }

        if (worker.TryWake(ticket.Job))
        {
            return;
        }

        if (await cache.Get(ticket) is { Problem: UserCodeProblem problem })
        {
            // The worker's syncs with the queue outlive this call, and are no part of its trace.
            using var detached = ExecutionContext.SuppressFlow();
            worker.Admit(ticket.Job, problem.Code, GrainFactory.Queue(ticket.Job).Sync);
        }
    }
}
