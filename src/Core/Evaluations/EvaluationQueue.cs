namespace OptCluster.Evaluations;

/// <summary>
/// Where one job's islands meet its evaluators, the same in a grain and in process. Islands leave points, evaluators pull them, and
/// the journal answers what it can. Outcomes go back by position, so the order in which they finish never shows.
/// </summary>
internal sealed class EvaluationQueue : IEvaluationQueue
{
    /// <summary>How often its host should call <see cref="SetLiveWorkers"/> and <see cref="Flush"/>, and so about how much a crash can lose.</summary>
    public static readonly TimeSpan Pulse = TimeSpan.FromMilliseconds(200);

    /// <summary>How long work and processes are kept for islands that have gone, since a recovery or a move brings them back.</summary>
    public static readonly TimeSpan Grace = TimeSpan.FromSeconds(20);

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(5);

    private readonly Lock gate = new();
    private readonly Dictionary<Guid, Submission> submissions = [];
    private readonly IJournal journal;
    private readonly TimeProvider time;
    private readonly long start;
    private readonly Dispatcher dispatcher;
    private readonly PendingCalls pending;
    private Task writing = Task.CompletedTask;
    private TimeSpan lastLeft;

    public EvaluationQueue(IJournal journal, TimeProvider time)
    {
        (this.journal, this.time, start) = (journal, time, time.GetTimestamp());
        dispatcher = new Dispatcher(() => Now);
        pending = new PendingCalls(dispatcher);
    }

    /// <summary>Names an evaluator that should be told to visit. A handler must not block; if its message is lost, it is asked again.</summary>
    public event Action<string>? WorkAwaits;

    /// <summary>Whether no island has been waiting for a while.</summary>
    public bool IsOver => submissions.Count == 0 && Now - lastLeft > Grace;

    private TimeSpan Now => time.GetElapsedTime(start);

    public async Task<WorkReply?> Evaluate(WorkRequest request)
    {
        var (submission, fresh) = Submit(request);
        if (fresh.Count > 0)
        {
            await LookUp(fresh).ConfigureAwait(false);
        }

        await ((Task)submission.Answer.WaitAsync(LongestWait, time)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!submission.Answer.IsCompleted)
        {
            return null;
        }

        Leave(submission, Grace);
        return await submission.Answer.ConfigureAwait(false);
    }

    public Task<WorkReply> Withdraw(WorkRequest request, bool willReturn)
    {
        Submission submission;
        lock (gate)
        {
            submission = submissions.GetValueOrDefault(request.Id) ?? new Submission(request);
        }

        Leave(submission, willReturn ? Grace : TimeSpan.Zero);
        return Task.FromResult(new WorkReply(submission.Outcomes));
    }

    public WorkerSyncReply Sync(WorkerSync sync)
    {
        WorkerSyncReply reply;
        lock (gate)
        {
            Array.ForEach(sync.Finished, pending.Finish);
            var held = sync.Held.Select(work => pending.Claim(work, Now + Grace)).ToLookup(call => IsWanted(call, sync.Worker));
            dispatcher.Receive(sync, [.. held[true]]).ForEach(pending.Drop);
            reply = new WorkerSyncReply(dispatcher.HandOut(sync), [.. held[false].Select(call => call.Work)], dispatcher.HasWaitingCalls, IsOver);
        }

        WakeWorkers();
        return reply;
    }

    /// <summary>Names the evaluators that are alive. The work of any other runs again, and so does not count as failed.</summary>
    public void SetLiveWorkers(IReadOnlyCollection<string> workers)
    {
        Submission[] forsaken;
        lock (gate)
        {
            dispatcher.SetLiveWorkers(workers).ForEach(pending.Drop);
            forsaken = [.. submissions.Values.Where(submission => Now - submission.LastAsked > Grace)];
        }

        Array.ForEach(forsaken, submission => Leave(submission, Grace));
        WakeWorkers();
    }

    /// <summary>Writes all that has finished to the journal, as one group. After a failure it is kept for the next try.</summary>
    public Task Flush()
    {
        lock (gate)
        {
            return writing = Write(after: writing);
        }
    }

    private bool IsWanted(Call call, string holder) =>
        call.Result is null && (call.Holder ?? holder) == holder && (call.Waiters.Count > 0 || Now < call.SparedUntil);

    private (Submission Submission, List<Call> Fresh) Submit(WorkRequest request)
    {
        lock (gate)
        {
            var isNew = !submissions.TryGetValue(request.Id, out var submission);
            submissions[request.Id] = submission ??= new Submission(request);
            submission.LastAsked = Now;
            return (submission, isNew ? pending.Join(submission) : []);
        }
    }

    private async Task LookUp(List<Call> fresh)
    {
        try
        {
            var found = await journal.Find(fresh.ConvertAll(call => call.Work)).ConfigureAwait(false);
            lock (gate)
            {
                pending.Resolve(fresh, found);
            }

            WakeWorkers();
        }
        catch (Exception fault)
        {
            // Other islands may have joined these calls, which would now never be made.
            lock (gate)
            {
                foreach (var submission in fresh.SelectMany(call => call.Waiters, (_, waiter) => waiter.Submission).Distinct().ToList())
                {
                    submission.Fail(fault);
                    pending.Leave(submission, Now + Grace);
                }
            }
        }
    }

    private void Leave(Submission submission, TimeSpan spared)
    {
        lock (gate)
        {
            if (submissions.GetValueOrDefault(submission.Request.Id) == submission)
            {
                submissions.Remove(submission.Request.Id);
            }

            pending.Leave(submission, Now + spared);
            submission.GiveUp();
            lastLeft = Now;
        }
    }

    /// <summary>Wakes evaluators if there is work, or else tells the islands that no evaluator can do it.</summary>
    private void WakeWorkers()
    {
        List<string> sleepers;
        lock (gate)
        {
            sleepers = dispatcher.TakeSleepers();
            if (dispatcher.HasWaitingCalls && dispatcher.Refusal is { } refusal)
            {
                foreach (var submission in submissions.Values)
                {
                    submission.End(refusal);
                }
            }
        }

        sleepers.ForEach(worker => WorkAwaits?.Invoke(worker));
    }

    private async Task Write(Task after)
    {
        await after.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        JournalEntry[] entries;
        lock (gate)
        {
            entries = pending.Unwritten();
        }

        if (entries.Length > 0)
        {
            await journal.Append(entries).ConfigureAwait(false);
            lock (gate)
            {
                pending.MarkWritten(entries);
            }
        }
    }
}
