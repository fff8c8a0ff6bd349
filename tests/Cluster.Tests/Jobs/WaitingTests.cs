using OptCluster.Grains;

namespace OptCluster.Tests.Jobs;

public sealed class WaitingTests
{
    [Fact]
    public async Task All_succeed_only_with_the_last()
    {
        var last = new TaskCompletionSource();
        var all = Waiting.AllSucceed([Task.CompletedTask, last.Task, Task.CompletedTask]);
        Assert.False(all.IsCompleted);
        last.SetResult();
        await all;
        await Waiting.AllSucceed([]);
    }

    [Fact]
    public async Task A_fault_or_a_cancellation_does_not_wait_for_the_rest()
    {
        var endless = new TaskCompletionSource().Task;
        await Assert.ThrowsAsync<TimeoutException>(
            () => Waiting.AllSucceed([endless, Task.FromException(new TimeoutException())]));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => Waiting.AllSucceed([endless, Task.FromCanceled(new CancellationToken(true))]));
    }
}
