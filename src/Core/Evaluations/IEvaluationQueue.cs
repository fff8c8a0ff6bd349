namespace OptCluster.Evaluations;

/// <summary>A job's queue as its islands see it.</summary>
internal interface IEvaluationQueue
{
    /// <summary>
    /// Waits a few seconds at most. Null means that the work is still under way: repeat the request to wait for the
    /// same answer.
    /// </summary>
    Task<WorkReply?> Evaluate(WorkRequest request);

    /// <summary>Gives up a request, and returns what has finished.</summary>
    /// <param name="willReturn">Whether it will be made again. Its running calls then go on for a while.</param>
    Task<WorkReply> Withdraw(WorkRequest request, bool willReturn);
}

/// <summary>An island's batch.</summary>
[GenerateSerializer, Immutable, Alias("evaluation-request")]
internal sealed record WorkRequest(Guid Id, Work[] Work);

/// <summary>The answer to a request.</summary>
/// <param name="Outcomes">One for each point; null for a point that has not finished.</param>
/// <param name="Refusal">Why no worker can run the job at all.</param>
[GenerateSerializer, Immutable, Alias("evaluation-reply")]
internal sealed record WorkReply(Outcome?[] Outcomes, string? Refusal = null);
