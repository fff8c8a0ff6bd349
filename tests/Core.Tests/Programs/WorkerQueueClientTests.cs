using OptCluster.Evaluations;

namespace OptCluster.Tests.Programs;

public sealed class WorkerQueueClientTests
{
    [Fact]
    public async Task Work_that_arrives_after_a_stop_is_given_back_by_the_last_visit()
    {
        List<WorkerSync> syncs = [];
        Action duringSync = null;
        Task<WorkerSyncReply> Answer(WorkerSync sync)
        {
            syncs.Add(sync);
            duringSync();
            return Task.FromResult(new WorkerSyncReply([new Work(0, 0, [7], IsShared: true)], [], HasMore: false, IsOver: false));
        }

        using var queue = new WorkerQueueClient("a", 1, Answer, () => { }, TimeProvider.System);
        using var cancellation = new CancellationTokenSource();
        duringSync = queue.Stop;

        Assert.Null(queue.Take(cancellation));
        await queue.Depart();

        Assert.Equal((2, true), (syncs.Count, syncs[^1].IsLast));
        Assert.Empty(syncs[^1].Held);
    }
}
