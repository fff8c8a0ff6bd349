using Microsoft.Extensions.Time.Testing;
using OptCluster.Evaluations;

namespace OptCluster.Tests.Programs;

public sealed class EvaluationQueueTests
{
    private readonly FakeTimeProvider clock = new();
    private readonly EvaluationQueue queue;

    public EvaluationQueueTests()
    {
        queue = new EvaluationQueue(new MemoryJournal(), clock);
        queue.SetLiveWorkers(["a", "b"]);
    }

    [Fact]
    public async Task Equal_points_share_one_call_in_flight_unwritten_and_journalled()
    {
        var (first, second) = (queue.Evaluate(Ask(0, 7, 7)), queue.Evaluate(Ask(1, 7)));
        Sync("a", finished: [Assert.Single(Sync("a", wanted: 9).Work)]);
        var unwritten = queue.Evaluate(Ask(2, 7));
        await queue.Flush();

        var replies = await Task.WhenAll(first, second, unwritten, queue.Evaluate(Ask(3, 7)));
        Assert.Equal([7.0, 7, 7, 7, 7], replies.SelectMany(reply => reply.Outcomes).Select(outcome => outcome.Outputs[0]));
        Assert.Empty(Sync("a", wanted: 9).Work);
    }

    [Fact]
    public async Task Work_lost_with_a_worker_runs_again_and_a_late_result_does_not_count()
    {
        var asked = queue.Evaluate(Ask(0, 7));
        var work = Assert.Single(Sync("a", wanted: 1).Work);
        queue.SetLiveWorkers(["b"]);
        Sync("b", finished: Sync("b", wanted: 1).Work);
        queue.Sync(new WorkerSync("a", 1, 0, [new JournalEntry(work, Outcome.Failed("late"))], []));
        await queue.Flush();

        Assert.Equal(7, (await asked).Outcomes[0].Outputs[0]);
        Assert.Null((await queue.Evaluate(Ask(1, 7))).Outcomes[0].Error);
    }

    [Fact]
    public void A_batch_is_at_most_the_workers_share_and_what_it_stops_listing_goes_back()
    {
        _ = queue.Evaluate(Ask(0, 1, 2, 3, 4, 5, 6));
        var batch = Sync("a", wanted: 100).Work;
        Sync("a", held: batch[..2]);

        Assert.Equal(3, batch.Length);
        Assert.Equal(batch[2], Sync("b", wanted: 1).Work[0]);
    }

    [Fact]
    public async Task A_new_queue_takes_over_what_is_already_running()
    {
        var request = Ask(0, 7);
        Assert.Empty(Sync("a", held: request.Work).Unwanted);
        var asked = queue.Evaluate(request);

        Assert.Empty(Sync("b", wanted: 1).Work);
        Sync("a", finished: request.Work);
        Assert.Equal(7, (await asked).Outcomes[0].Outputs[0]);
    }

    [Fact]
    public async Task Abandoned_work_runs_on_for_a_replay_but_not_for_ever()
    {
        var request = Ask(0, 7, 8);
        _ = queue.Evaluate(request);
        var running = Sync("a", wanted: 1).Work;
        await queue.Withdraw(request, willReturn: true);

        Assert.Equal((0, 0), (Sync("a", held: running).Unwanted.Length, Sync("b", wanted: 1).Work.Length));
        clock.Advance(EvaluationQueue.Grace * 2);
        Assert.Equal(running, Sync("a", held: running).Unwanted);
    }

    [Fact]
    public async Task An_island_that_was_taken_for_lost_asks_again_and_gets_no_partial_answer()
    {
        var request = Ask(0, 7, 8);
        var asked = queue.Evaluate(request);
        Sync("a", finished: Sync("a", wanted: 1).Work);
        clock.Advance(EvaluationQueue.Grace * 2);
        queue.SetLiveWorkers(["a"]);
        Assert.Null(await asked);

        asked = queue.Evaluate(request);
        Assert.False(Sync("a", finished: [Assert.Single(Sync("a", wanted: 9).Work)]).IsOver);
        Assert.Equal(15, (await asked).Outcomes.Sum(outcome => outcome.Outputs[0]));
    }

    [Fact]
    public async Task A_job_is_refused_only_when_no_worker_can_run_it()
    {
        var asked = queue.Evaluate(Ask(0, 7));
        Sync("a", wanted: 1);
        queue.Sync(new WorkerSync("a", 1, 0, [], []) { Refusal = "no Python" });

        Assert.Single(Sync("b", wanted: 1).Work);
        queue.Sync(new WorkerSync("b", 1, 0, [], []) { Refusal = "no Python" });
        Assert.Equal("no Python", (await asked).Refusal);
    }

    [Fact]
    public async Task An_island_waits_only_a_few_seconds_at_a_time_and_loses_nothing_by_asking_again()
    {
        var request = Ask(0, 7);
        var asked = queue.Evaluate(request);
        var running = Sync("a", wanted: 1).Work;
        clock.Advance(TimeSpan.FromSeconds(5));
        Assert.Null(await asked);

        asked = queue.Evaluate(request);
        Assert.Empty(Sync("b", wanted: 1).Work);
        Sync("a", finished: running);
        Assert.Equal(7, (await asked).Outcomes[0].Outputs[0]);
    }

    [Fact]
    public void A_worker_that_stays_silent_is_woken_again_and_after_a_minute_loses_its_work()
    {
        List<string> woken = [];
        queue.WorkAwaits += woken.Add;
        KeepAsking(Ask(0, 7, 8), seconds: 1);
        Assert.Equal(["a", "b"], woken);
        clock.Advance(TimeSpan.FromSeconds(1));
        queue.SetLiveWorkers(["a", "b"]);
        Assert.Equal(["a", "b", "a", "b"], woken);

        var request = Ask(1, 7, 8);
        var lost = Sync("a", wanted: 1).Work;
        var kept = Sync("b", wanted: 1).Work;
        KeepAsking(request, seconds: 60);
        Assert.Empty(Sync("b", wanted: 1, held: kept).Work);
        KeepAsking(request, seconds: 1);
        Assert.Equal(lost, Sync("b", wanted: 1, held: kept).Work);
    }

    [Fact]
    public void The_hash_by_which_journals_are_indexed_never_changes() =>
        Assert.Equal(-7152723572341514382, new Work(0, 0, [0.5, -3], IsShared: true).Point);

    private static WorkRequest Ask(int island, params double[] points) =>
        new(Guid.NewGuid(), [.. points.Select((point, sequence) => new Work(island, sequence, [point], IsShared: true))]);

    /// <summary>Lets time pass while an island repeats its request, and both workers stay alive.</summary>
    private void KeepAsking(WorkRequest request, int seconds)
    {
        for (var second = 0; second < seconds; second++)
        {
            _ = queue.Evaluate(request);
            clock.Advance(TimeSpan.FromSeconds(1));
            queue.SetLiveWorkers(["a", "b"]);
        }
    }

    private WorkerSyncReply Sync(string worker, int wanted = 0, Work[] finished = null, Work[] held = null)
    {
        JournalEntry[] results = [.. (finished ?? []).Select(work => new JournalEntry(work, new Outcome(work.Values)))];
        return queue.Sync(new WorkerSync(worker, 1, wanted, results, held ?? []));
    }
}
