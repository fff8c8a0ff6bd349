using OptCluster.Evaluations;

namespace OptCluster.Tests.Programs;

public sealed class EvaluationQueueTests
{
    private readonly ManualClock clock = new();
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
        Visit("a", finished: [Assert.Single(Visit("a", wanted: 9).Work)]);
        var unwritten = queue.Evaluate(Ask(2, 7));
        await queue.Flush();

        var replies = await Task.WhenAll(first, second, unwritten, queue.Evaluate(Ask(3, 7)));
        Assert.Equal([7.0, 7, 7, 7, 7], replies.SelectMany(reply => reply.Outcomes).Select(outcome => outcome.Outputs[0]));
        Assert.Empty(Visit("a", wanted: 9).Work);
    }

    [Fact]
    public async Task Work_lost_with_an_evaluator_runs_again_and_a_late_result_does_not_count()
    {
        var asked = queue.Evaluate(Ask(0, 7));
        var work = Assert.Single(Visit("a", wanted: 1).Work);
        queue.SetLiveWorkers(["b"]);
        Visit("b", finished: Visit("b", wanted: 1).Work);
        queue.Sync(new WorkerSync("a", 1, 0, [new JournalEntry(work, Outcome.Failed("late"))], []));
        await queue.Flush();

        Assert.Equal(7, (await asked).Outcomes[0].Outputs[0]);
        Assert.Null((await queue.Evaluate(Ask(1, 7))).Outcomes[0].Error);
    }

    [Fact]
    public void A_batch_is_at_most_the_visitors_share_and_what_it_stops_listing_goes_back()
    {
        _ = queue.Evaluate(Ask(0, 1, 2, 3, 4, 5, 6));
        var batch = Visit("a", wanted: 100).Work;
        Visit("a", held: batch[..2]);

        Assert.Equal(3, batch.Length);
        Assert.Equal(batch[2], Visit("b", wanted: 1).Work[0]);
    }

    [Fact]
    public async Task A_new_queue_takes_over_what_is_already_running()
    {
        var request = Ask(0, 7);
        Assert.Empty(Visit("a", held: request.Work).Unwanted);
        var asked = queue.Evaluate(request);

        Assert.Empty(Visit("b", wanted: 1).Work);
        Visit("a", finished: request.Work);
        Assert.Equal(7, (await asked).Outcomes[0].Outputs[0]);
    }

    [Fact]
    public async Task Abandoned_work_runs_on_for_a_replay_but_not_for_ever()
    {
        var request = Ask(0, 7, 8);
        _ = queue.Evaluate(request);
        var running = Visit("a", wanted: 1).Work;
        await queue.Withdraw(request, willReturn: true);

        Assert.Equal((0, 0), (Visit("a", held: running).Unwanted.Length, Visit("b", wanted: 1).Work.Length));
        clock.Now += EvaluationQueue.Grace * 2;
        Assert.Equal(running, Visit("a", held: running).Unwanted);
    }

    [Fact]
    public async Task An_island_that_was_taken_for_lost_asks_again_and_gets_no_partial_answer()
    {
        var request = Ask(0, 7, 8);
        var asked = queue.Evaluate(request);
        Visit("a", finished: Visit("a", wanted: 1).Work);
        clock.Now += EvaluationQueue.Grace * 2;
        queue.SetLiveWorkers(["a"]);
        Assert.Null(await asked);

        asked = queue.Evaluate(request);
        Assert.False(Visit("a", finished: [Assert.Single(Visit("a", wanted: 9).Work)]).IsOver);
        Assert.Equal(15, (await asked).Outcomes.Sum(outcome => outcome.Outputs[0]));
    }

    [Fact]
    public async Task A_job_is_refused_only_when_no_evaluator_can_run_it()
    {
        var asked = queue.Evaluate(Ask(0, 7));
        Visit("a", wanted: 1);
        queue.Sync(new WorkerSync("a", 1, 0, [], []) { Refusal = "no Python" });

        Assert.Single(Visit("b", wanted: 1).Work);
        queue.Sync(new WorkerSync("b", 1, 0, [], []) { Refusal = "no Python" });
        Assert.Equal("no Python", (await asked).Refusal);
    }

    [Fact]
    public void The_hash_by_which_journals_are_indexed_never_changes() => Assert.Equal(-7152723572341514382, new Work(0, 0, [0.5, -3], IsShared: true).Point);

    private static WorkRequest Ask(int island, params double[] points) =>
        new(Guid.NewGuid(), [.. points.Select((point, sequence) => new Work(island, sequence, [point], IsShared: true))]);

    private WorkerSyncReply Visit(string worker, int wanted = 0, Work[] finished = null, Work[] held = null) =>
        queue.Sync(new WorkerSync(worker, 1, wanted, [.. (finished ?? []).Select(work => new JournalEntry(work, new Outcome(work.Values)))], held ?? []));

    private sealed class ManualClock : TimeProvider
    {
        public TimeSpan Now { get; set; }

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => Now.Ticks;
    }
}
