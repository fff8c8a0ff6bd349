using System.Collections.Concurrent;
using System.Data.Common;
using OptCluster.Evaluations;
using OptCluster.Model;
using OptCluster.Programs;

namespace OptCluster.Grains.Evaluations;

/// <summary>
/// The part that programs and plugins take in the life of a job, and of a silo. Their islands may be on any silo, since
/// islands run no user's code.
/// </summary>
internal sealed class ProgramHooks(IGrainFactory grains, Worker worker, DbDataSource database)
    : IJobHooks, ILifecycleParticipant<ISiloLifecycle>
{
    private readonly ConcurrentDictionary<string, IQueueGrain> queues = [];

    public static bool RunsCode(SiloInfo silo) => silo is { AllowsCode: true, Slots: > 0 };

    public void Admit(Job job, IReadOnlyList<SiloInfo> silos)
    {
        if (job.Problem is UserCodeProblem && !silos.Any(RunsCode))
        {
            throw new JobException(
                JobError.Refused,
                "The job runs a program or a plugin, and no live silo allows that. "
                + "Start a silo with --allow-code, if you trust whoever can submit jobs.");
        }
    }

    public ScorerContext ExtendContext(ScorerContext context, JobTicket ticket, Job job)
    {
        if (job.Problem is not UserCodeProblem)
        {
            return context;
        }

        var queue = queues.GetOrAdd(ticket.Job, grains.Queue);
        return new QueueContext(context.Island, new RemoteQueue(queue, ticket));
    }

    /// <summary>Evaluations before a checkpoint are never replayed, so the journal must hold them before it is taken.</summary>
    public Task PrepareCheckpoint(JobTicket ticket) =>
        queues.TryGetValue(ticket.Job, out var queue) ? queue.Flush() : Task.CompletedTask;

    public Task<long> CountJournaled(string job) => new SqlJournal(database, job).Count();

    public Task Release(string job)
    {
        queues.TryRemove(job, out _);
        return worker.Release(job);
    }

    public Task Delete(string job) => grains.Queue(job).Erase();

    /// <summary>Stops the worker while the silo can still send its results, and give its unfinished work back.</summary>
    public void Participate(ISiloLifecycle lifecycle) => lifecycle.Subscribe<ProgramHooks>(
        ServiceLifecycleStage.Active,
        onStart: _ => Task.CompletedTask,
        onStop: _ => worker.DisposeAsync().AsTask());

    private sealed class RemoteQueue(IQueueGrain grain, JobTicket ticket) : IEvaluationQueue
    {
        public Task<WorkReply?> Evaluate(WorkRequest request) => grain.Evaluate(ticket, request);

        public Task<WorkReply> Withdraw(WorkRequest request, bool willReturn) => grain.Withdraw(request, willReturn);
    }
}
