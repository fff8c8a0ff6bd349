namespace OptCluster.Evaluations;

/// <summary>
/// The calls that the journal does not hold yet, whether waiting, running or finished. A finished call leaves only
/// after it is written, so every point is either here or in the journal, and is never paid for twice. The queue's lock
/// guards this object.
/// </summary>
internal sealed class PendingCalls(Dispatcher dispatcher)
{
    private readonly Dictionary<Work, Call> calls = [];
    private readonly List<JournalEntry> unwritten = [];

    /// <summary>Makes each point wait for its call. Returns the calls that are new, which the journal may know.</summary>
    public List<Call> Join(Submission submission)
    {
        List<Call> fresh = [];
        foreach (var (index, work) in submission.Request.Work.Index())
        {
            if (!calls.TryGetValue(work, out var call))
            {
                call = new Call(work);
                calls[work] = call;
                fresh.Add(call);
            }

            if (call.Result is { } result)
            {
                Deliver(submission, index, result);
            }
            else
            {
                call.Waiters.Add((submission, index));
            }
        }

        return fresh;
    }

    /// <summary>
    /// Stops a submission's waiting. A call that nobody else waits for is dropped, unless a worker holds it: that one
    /// is kept for a time, in case the island asks again.
    /// </summary>
    public void Leave(Submission submission, TimeSpan keptUntil)
    {
        foreach (var work in submission.Request.Work.Where((_, index) => submission.Outcomes[index] is null))
        {
            if (!calls.TryGetValue(work, out var call))
            {
                continue;
            }

            var removed = call.Waiters.RemoveAll(waiter => waiter.Submission == submission);
            if (removed > 0 && call.Waiters.Count == 0)
            {
                call.KeptUntil = keptUntil;
                if (call.Holder is null)
                {
                    Drop(call);
                }
            }
        }
    }

    /// <summary>Answers new calls from the journal, and puts the rest in line.</summary>
    public void Resolve(List<Call> fresh, List<JournalEntry> found)
    {
        var known = found.DistinctBy(entry => entry.Work).ToDictionary(entry => entry.Work);
        foreach (var call in fresh.Where(call => call.Waiters.Count > 0))
        {
            if (known.TryGetValue(call.Work, out var entry))
            {
                Complete(call, entry);
                Drop(call);
            }
            else if (call is { Holder: null, Place.List: null })
            {
                dispatcher.Enqueue(call);
            }
        }
    }

    /// <summary>
    /// The call for work that a worker reports. It is added if it is unknown, since the worker may have had it from an
    /// earlier queue, whose silo was lost.
    /// </summary>
    public Call Claim(Work work, TimeSpan keptUntil)
    {
        if (!calls.TryGetValue(work, out var call))
        {
            call = new Call(work) { KeptUntil = keptUntil };
            calls[work] = call;
        }

        return call;
    }

    /// <summary>The first result of a call counts, and any later one does not.</summary>
    public void Finish(JournalEntry entry)
    {
        if (Claim(entry.Work, default) is { Result: null } call)
        {
            unwritten.Add(entry);
            Complete(call, entry);
        }
    }

    public void Drop(Call call)
    {
        dispatcher.Remove(call);
        calls.Remove(call.Work);
    }

    public JournalEntry[] Unwritten() => [.. unwritten];

    /// <summary>Lets go of what <see cref="Unwritten"/> returned, now that the journal has it.</summary>
    public void MarkWritten(JournalEntry[] entries)
    {
        unwritten.RemoveRange(0, entries.Length);
        foreach (var entry in entries.Where(entry => !entry.IsRepeat))
        {
            calls.Remove(entry.Work);
        }
    }

    private void Complete(Call call, JournalEntry entry)
    {
        dispatcher.Remove(call);
        call.Result = entry;
        foreach (var (submission, index) in call.Waiters)
        {
            Deliver(submission, index, entry);
        }

        call.Waiters.Clear();
    }

    private void Deliver(Submission submission, int index, JournalEntry entry)
    {
        var work = submission.Request.Work[index];
        if (!work.IsSameEvaluationAs(entry.Work))
        {
            unwritten.Add(new JournalEntry(work, entry.Outcome with { Seconds = 0 }, IsRepeat: true));
        }

        submission.Deliver(index, entry.Outcome);
    }
}
