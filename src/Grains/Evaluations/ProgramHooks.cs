using System.Collections.Concurrent;
using System.Data.Common;
using OptCluster.Evaluations;
using OptCluster.Model;
using OptCluster.Programs;

namespace OptCluster.Grains.Evaluations;

/// <summary>The part that programs and plugins take in the life of a job, and of a silo. Their islands may stand on any silo, since they run no code.</summary>
internal sealed class ProgramHooks(IGrainFactory grains, Worker worker, DbDataSource database) : IJobHooks, ILifecycleParticipant<ISiloLifecycle>
{
    private readonly ConcurrentDictionary<string, IQueueGrain> queues = [];

    public static bool RunsCode(SiloInfo silo) => silo is { AllowsCode: true, Slots: > 0 };

    public void Admit(Job job, IReadOnlyList<SiloInfo> silos)
    {
        if (job.Problem is UserCodeProblem && !silos.Any(RunsCode))
        {
            throw new JobException(
                JobError.Refused,
                "The job runs a program or a plugin, and no live silo allows that. Start a silo with --allow-code, if you trust whoever can submit jobs.");
        }
    }

    public ScorerContext ExtendContext(ScorerContext context, JobTicket ticket, Job job) =>
        job.Problem is UserCodeProblem ? new QueueContext(context.Island, new RemoteQueue(queues.GetOrAdd(ticket.Job, grains.Queue), ticket)) : context;

    /// <summary>What a checkpoint has passed is never replayed, so the journal must have it first.</summary>
    public Task PrepareCheckpoint(JobTicket ticket) => queues.TryGetValue(ticket.Job, out var queue) ? queue.Flush() : Task.CompletedTask;

    public Task<long> CountJournaled(string job) => new SqlJournal(database, job).Count();

    public Task Release(string job)
    {
        queues.TryRemove(job, out _);
        return worker.Release(job);
    }

    public Task Delete(string job) => grains.Queue(job).Erase();

    /// <summary>The slots close while the silo can still send their results, and give their work back.</summary>
    public void Participate(ISiloLifecycle lifecycle) =>
        lifecycle.Subscribe<ProgramHooks>(ServiceLifecycleStage.Active, _ => Task.CompletedTask, _ => worker.DisposeAsync().AsTask());

    private sealed class RemoteQueue(IQueueGrain grain, JobTicket ticket) : IEvaluationQueue
    {
        public Task<WorkReply?> Evaluate(WorkRequest request) => grain.Evaluate(ticket, request);

        public Task<WorkReply> Withdraw(WorkRequest request, bool willReturn) => grain.Withdraw(request, willReturn);
    }
}
