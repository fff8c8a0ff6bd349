namespace OptCluster.Evaluations;

/// <summary>A job's queue as its islands see it.</summary>
internal interface IEvaluationQueue
{
    /// <summary>Waits a few seconds at most. Null means that the work is still under way: repeating the request waits for the same answer.</summary>
    Task<WorkReply?> Evaluate(WorkRequest request);

    /// <summary>Gives up a request, and returns what has finished. If it will be made again, running calls go on for a while.</summary>
    Task<WorkReply> Withdraw(WorkRequest request, bool willReturn);
}

/// <summary>An island's batch.</summary>
[GenerateSerializer, Immutable, Alias("evaluation-request")]
internal sealed record WorkRequest(Guid Id, Work[] Work);

/// <summary>An outcome for each point of a request that has finished. A refusal says why no slot can run the job at all.</summary>
[GenerateSerializer, Immutable, Alias("evaluation-reply")]
internal sealed record WorkReply(Outcome?[] Outcomes, string? Refusal = null);
