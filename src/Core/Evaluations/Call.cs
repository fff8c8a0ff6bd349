namespace OptCluster.Evaluations;

/// <summary>One call of a program or plugin, from the moment that it is asked for until the journal holds it.</summary>
internal sealed class Call
{
    public Call(Work work)
    {
        Work = work;
        Place = new LinkedListNode<Call>(this);
    }

    public Work Work { get; }

    /// <summary>Its place in the line, while it is waiting for a slot.</summary>
    public LinkedListNode<Call> Place { get; }

    /// <summary>The points that wait for it, each as its index in a submission.</summary>
    public List<(Submission Submission, int Index)> Waiters { get; } = new(1);

    /// <summary>The worker that has it, whether running or in stock.</summary>
    public string? Holder { get; set; }

    /// <summary>Until when it may run on with nobody waiting for it.</summary>
    public TimeSpan KeptUntil { get; set; }

    public JournalEntry? Result { get; set; }
}

/// <summary>A request while it waits for its outcomes.</summary>
internal sealed class Submission(WorkRequest request)
{
    private readonly TaskCompletionSource<WorkReply?> answered = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int missing = request.Work.Length;

    public WorkRequest Request => request;

    public Outcome?[] Outcomes { get; } = new Outcome?[request.Work.Length];

    /// <summary>
    /// Null if the request was given up. An island that is still there then asks again, and so never mistakes some of
    /// the outcomes for all of them.
    /// </summary>
    public Task<WorkReply?> Answer => answered.Task;

    public TimeSpan LastAsked { get; set; }

    public void Deliver(int index, Outcome outcome)
    {
        Outcomes[index] = outcome;
        if (--missing == 0)
        {
            End();
        }
    }

    public void End(string? refusal = null) => answered.TrySetResult(new WorkReply(Outcomes, refusal));

    public void GiveUp() => answered.TrySetResult(null);

    public void Fail(Exception fault) => answered.TrySetException(fault);
}
