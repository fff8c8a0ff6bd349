using Microsoft.Extensions.DependencyInjection;
using OptCluster.Evaluations;
using OptCluster.Grains;
using OptCluster.Model;

namespace OptCluster.Tests.Jobs;

/// <summary>One island's scorer throws once, in the middle of an order, so the job completes only if it is replayed.</summary>
public sealed class ScorerFaultTests
{
    private const string Simulated = """
        problem:
          variables: {x: {min: 0, max: 1}}
          program: {command: [simulator]}
        algorithm: {name: de, islands: 2, population: 10, interval: 5}
        stop: {evaluations: 400}
        """;

    [Fact]
    public async Task A_fault_of_its_own_fails_the_job_with_the_message()
    {
        var view = await RunWith(new InvalidOperationException("no licence"));

        Assert.Equal((JobStatus.Failed, 0), (view.Status, view.Recoveries));
        Assert.Equal("Island 1 failed with InvalidOperationException: no licence", view.ReadResult().Error);
    }

    [Fact]
    public async Task A_fault_of_the_cluster_is_replayed()
    {
        var view = await RunWith(new TimeoutException("The queue does not answer."));

        Assert.Equal((JobStatus.Completed, 1, 400L), (view.Status, view.Recoveries, view.Summary.Evaluations));
    }

    private static async Task<JobView> RunWith(Exception fault)
    {
        await using var cluster = await MemoryCluster.Start(
            1,
            _ => MemoryCluster.Brisk with { Slots = 1, AllowCode = true },
            silo => silo.Services.AddSingleton<IJobHooks>(new FaultyQueue(fault)));
        var id = await cluster.Submit(MemoryCluster.Source(Simulated));
        await cluster.Finish(id);
        return await cluster.Client.Status(id);
    }

    private sealed class FaultyQueue(Exception fault) : IJobHooks, IEvaluationQueue
    {
        private int chances;

        public ScorerContext ExtendContext(ScorerContext context, JobTicket ticket, Job job) =>
            new QueueContext(context.Island, this);

        public Task<WorkReply> Evaluate(WorkRequest request) =>
            request.Work[0] is { Island: 1, Sequence: >= 30 } && Interlocked.Increment(ref chances) == 1
                ? throw fault
                : Task.FromResult(new WorkReply([.. request.Work.Select(work => new Outcome(work.Values))]));

        public Task<WorkReply> Withdraw(WorkRequest request, bool willReturn) =>
            Task.FromResult(new WorkReply(new Outcome[request.Work.Length]));
    }
}
