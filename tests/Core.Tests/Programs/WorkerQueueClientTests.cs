using System.Threading.Channels;
using Microsoft.Extensions.Time.Testing;
using OptCluster.Evaluations;

namespace OptCluster.Tests.Programs;

public sealed class WorkerQueueClientTests : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);
    private static readonly Work First = new(0, 0, [7], IsShared: true);
    private static readonly Work Second = new(0, 1, [8], IsShared: true);

    private readonly FakeTimeProvider clock = new();
    private readonly Channel<WorkerSync> syncs = Channel.CreateUnbounded<WorkerSync>();
    private readonly CancellationTokenSource cancellation = new();
    private readonly WorkerQueueClient client;
    private Func<Task<WorkerSyncReply>> answer = () => Reply();

    public WorkerQueueClientTests() => client = new WorkerQueueClient("a", 1, Receive, () => { }, clock);

    public void Dispose()
    {
        client.Dispose();
        cancellation.Dispose();
    }

    [Fact]
    public async Task Work_that_arrives_after_a_stop_is_given_back_by_the_last_sync()
    {
        answer = () =>
        {
            client.Stop();
            return Reply([First]);
        };

        Assert.Null(client.Take(cancellation));
        await client.Disconnect();

        Assert.False((await NextSync()).IsLast);
        Assert.True(await NextSync() is { IsLast: true, Held: [] });
    }

    [Theory]
    [InlineData(false, false, false)]
    [InlineData(true, false, true)]
    [InlineData(false, true, true)]
    public void Slots_look_again_only_if_work_is_left_or_came_during_the_sync(bool hasMore, bool wakes, bool looksAgain)
    {
        answer = () =>
        {
            if (wakes)
            {
                client.Wake();
            }

            return Reply(hasMore: hasMore);
        };

        Assert.Null(client.Take(cancellation));
        Assert.Equal(looksAgain, client.MayHaveWork);
    }

    [Fact]
    public async Task Stock_that_is_stuck_behind_a_slow_evaluation_is_given_back()
    {
        await TakeFirstOf(First, Second);
        Assert.True(client.MayHaveWork);

        _ = client.SendHeartbeats();
        clock.Advance(TimeSpan.FromMilliseconds(25));

        Assert.Equal([First], (await NextSync()).Held);
        Assert.False(client.MayHaveWork);
    }

    [Fact]
    public async Task A_heartbeat_cancels_running_work_that_the_queue_no_longer_wants()
    {
        await TakeFirstOf(First);
        answer = () => Task.FromResult(new WorkerSyncReply([], Unwanted: [First], HasMore: false, IsOver: true));

        var heartbeats = client.SendHeartbeats();
        clock.Advance(TimeSpan.FromMilliseconds(500));
        await heartbeats.WaitAsync(Patience);

        Assert.True(cancellation.IsCancellationRequested);
    }

    [Fact]
    public async Task A_result_is_sent_again_until_the_queue_has_answered_and_not_after()
    {
        await TakeFirstOf(First);
        client.Finish(First, new Outcome([1]));
        answer = () => new TaskCompletionSource<WorkerSyncReply>().Task;
        var unanswered = client.SendResults();
        clock.Advance(TimeSpan.FromSeconds(10));
        await unanswered.WaitAsync(Patience);

        answer = () => Reply();
        await client.SendResults();
        await client.Disconnect();

        int[] sent = [(await NextSync()).Finished.Length, (await NextSync()).Finished.Length, (await NextSync()).Finished.Length];
        Assert.Equal([1, 1, 0], sent);
    }

    [Theory]
    [InlineData(120, true)]
    [InlineData(121, false)]
    public async Task A_queue_that_has_not_answered_for_over_two_minutes_is_given_up(int seconds, bool goesOn)
    {
        await TakeFirstOf(First);
        client.Finish(First, new Outcome([1]));
        answer = () => throw new IOException("The queue's silo is gone.");

        clock.Advance(TimeSpan.FromSeconds(seconds));
        await client.SendResults();
        client.Wake();

        Assert.Equal(goesOn, client.MayHaveWork);
    }

    private static Task<WorkerSyncReply> Reply(Work[] work = null, bool hasMore = false) =>
        Task.FromResult(new WorkerSyncReply(work ?? [], [], hasMore, IsOver: false));

    private Task<WorkerSyncReply> Receive(WorkerSync sync)
    {
        syncs.Writer.TryWrite(sync);
        return answer();
    }

    private Task<WorkerSync> NextSync() => syncs.Reader.ReadAsync().AsTask().WaitAsync(Patience);

    private async Task TakeFirstOf(params Work[] batch)
    {
        answer = () => Reply(batch);
        Assert.Equal(batch[0], client.Take(cancellation));
        answer = () => Reply();
        await NextSync();
    }
}
