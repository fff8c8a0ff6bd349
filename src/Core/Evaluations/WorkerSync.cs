namespace OptCluster.Evaluations;

/// <summary>
/// A worker's one message to a job's queue: it brings results, asks for work, and lists all the work that it still holds.
/// Whatever it was handed and does not list goes back in the queue. So a lost reply loses no work, and a worker gives work back
/// by leaving it out.
/// </summary>
[GenerateSerializer, Immutable, Alias("evaluator-visit")]
internal sealed record WorkerSync(string Worker, int Slots, int Wanted, JournalEntry[] Finished, Work[] Held)
{
    /// <summary>Why the worker cannot run this job.</summary>
    [Id(0)]
    public string? Refusal { get; init; }

    /// <summary>Whether the worker will not sync again unless it is woken.</summary>
    [Id(1)]
    public bool IsLast { get; init; }
}

/// <summary>The queue's answer to a sync.</summary>
/// <param name="Work">New work.</param>
/// <param name="Unwanted">Held work that is to be stopped.</param>
/// <param name="HasMore">Whether work is left. If not, the worker is woken when there is.</param>
/// <param name="IsOver">Whether the job has asked for nothing for so long that its runners should be closed.</param>
[GenerateSerializer, Immutable, Alias("evaluator-handout")]
internal sealed record WorkerSyncReply(Work[] Work, Work[] Unwanted, bool HasMore, bool IsOver);
