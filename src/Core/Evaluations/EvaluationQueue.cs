namespace OptCluster.Evaluations;

/// <summary>
/// One job's queue of evaluations, the same in a grain and in process. Islands submit points, the journal answers those
/// that it knows, and workers pull the rest. Outcomes go back by position, so the order in which they finish never
/// shows.
/// </summary>
internal sealed class EvaluationQueue : IEvaluationQueue
{
    /// <summary>
    /// How often its host should call <see cref="SetLiveWorkers"/> and <see cref="Flush"/>. A crash loses the results
    /// of about this much time.
    /// </summary>
    public static readonly TimeSpan Pulse = TimeSpan.FromMilliseconds(200);

    /// <summary>How long work and processes are kept for islands that have gone, since a recovery brings them back.</summary>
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
        this.journal = journal;
        this.time = time;
        start = time.GetTimestamp();
        dispatcher = new Dispatcher(() => Now);
        pending = new PendingCalls(dispatcher);
    }

    /// <summary>
    /// Names a worker that should be woken. A handler must not block. If the worker stays silent, the event is raised
    /// again.
    /// </summary>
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

        Task answerOrTimeout = submission.Answer.WaitAsync(LongestWait, time);
        await answerOrTimeout.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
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
            HashSet<Call> wanted = [.. held[true]];
            Work[] unwanted = [.. held[false].Select(call => call.Work)];
            dispatcher.Receive(sync, wanted).ForEach(pending.Drop);
            var handedOut = dispatcher.HandOut(sync);
            reply = new WorkerSyncReply(handedOut, unwanted, dispatcher.HasWaitingCalls, IsOver);
        }

        WakeWorkers();
        return reply;
    }

    /// <summary>Names the workers that are alive. The work of any other runs again, and does not count as failed.</summary>
    public void SetLiveWorkers(IReadOnlyCollection<string> workers)
    {
        Submission[] abandoned;
        lock (gate)
        {
            dispatcher.SetLiveWorkers(workers).ForEach(pending.Drop);
            abandoned = [.. submissions.Values.Where(submission => Now - submission.LastAsked > Grace)];
        }

        Array.ForEach(abandoned, submission => Leave(submission, Grace));
        WakeWorkers();
    }

    /// <summary>Writes all that has finished to the journal, as one group. After a failure it is kept for the next try.</summary>
    public Task Flush()
    {
        lock (gate)
        {
            writing = Write(after: writing);
            return writing;
        }
    }

    /// <summary>Whether a worker should go on with a call that it holds.</summary>
    private bool IsWanted(Call call, string worker)
    {
        var isHeldElsewhere = call.Holder is not null && call.Holder != worker;
        var isAwaited = call.Waiters.Count > 0 || Now < call.KeptUntil;
        return call.Result is null && !isHeldElsewhere && isAwaited;
    }

    /// <summary>Returns the request's submission, and those of its calls that are new. A repeated request has none.</summary>
    private (Submission Submission, List<Call> Fresh) Submit(WorkRequest request)
    {
        lock (gate)
        {
            if (submissions.TryGetValue(request.Id, out var known))
            {
                known.LastAsked = Now;
                return (known, []);
            }

            var submission = new Submission(request) { LastAsked = Now };
            submissions[request.Id] = submission;
            return (submission, pending.Join(submission));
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
                var waiting = fresh.SelectMany(call => call.Waiters).Select(waiter => waiter.Submission).Distinct().ToList();
                foreach (var submission in waiting)
                {
                    submission.Fail(fault);
                    pending.Leave(submission, Now + Grace);
                }
            }
        }
    }

    private void Leave(Submission submission, TimeSpan keepCallsFor)
    {
        lock (gate)
        {
            if (submissions.GetValueOrDefault(submission.Request.Id) == submission)
            {
                submissions.Remove(submission.Request.Id);
            }

            pending.Leave(submission, Now + keepCallsFor);
            submission.GiveUp();
            lastLeft = Now;
        }
    }

    /// <summary>Wakes workers if there is work. If every worker refuses it, tells the islands why.</summary>
    private void WakeWorkers()
    {
        List<string> toWake;
        lock (gate)
        {
            toWake = dispatcher.TakeWorkersToWake();
            if (dispatcher.HasWaitingCalls && dispatcher.Refusal is { } refusal)
            {
                foreach (var submission in submissions.Values)
                {
                    submission.End(refusal);
                }
            }
        }

        toWake.ForEach(worker => WorkAwaits?.Invoke(worker));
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
