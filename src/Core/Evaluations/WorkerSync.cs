namespace OptCluster.Evaluations;

/// <summary>
/// An evaluator's one message to a job's queue: it brings results, asks for work, and lists all that it still holds. Whatever it was
/// handed and does not list goes back in the queue, so a lost message costs nothing, and work is returned by leaving it out.
/// </summary>
[GenerateSerializer, Immutable, Alias("evaluator-visit")]
internal sealed record WorkerSync(string Worker, int Slots, int Wanted, JournalEntry[] Finished, Work[] Held)
{
    /// <summary>Why it cannot run this job.</summary>
    [Id(0)]
    public string? Refusal { get; init; }

    /// <summary>Whether it will not come again unless it is woken.</summary>
    [Id(1)]
    public bool IsLast { get; init; }
}

/// <summary>The answer to a visit.</summary>
/// <param name="Work">New work.</param>
/// <param name="Unwanted">Held work that is to be stopped.</param>
/// <param name="HasMore">Whether work is left. If not, the worker is woken when there is.</param>
/// <param name="IsOver">Whether the job has asked for nothing for so long that its processes and folders should go.</param>
[GenerateSerializer, Immutable, Alias("evaluator-handout")]
internal sealed record WorkerSyncReply(Work[] Work, Work[] Unwanted, bool HasMore, bool IsOver);
