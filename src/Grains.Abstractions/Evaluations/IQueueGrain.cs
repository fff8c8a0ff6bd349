using OptCluster.Evaluations;

namespace OptCluster.Grains;

/// <summary>
/// Holds a job's <see cref="EvaluationQueue"/>, and is the one way to its journal. It is keyed by the job's id.
/// </summary>
[Alias("evaluation-queue")]
internal interface IQueueGrain : IGrainWithStringKey
{
    /// <inheritdoc cref="IEvaluationQueue.Evaluate"/>
    [Alias("evaluate")]
    Task<WorkReply?> Evaluate(JobTicket ticket, WorkRequest request);

    /// <inheritdoc cref="IEvaluationQueue.Withdraw"/>
    [Alias("withdraw")]
    Task<WorkReply> Withdraw(WorkRequest request, bool willReturn);

    [Alias("exchange")]
    Task<WorkerSyncReply> Sync(WorkerSync sync);

    /// <summary>Returns once the journal holds every evaluation that has finished.</summary>
    [Alias("flush")]
    Task Flush();

    /// <summary>The journal's next entries, by island and sequence; none at its end.</summary>
    [Alias("read")]
    Task<JournalEntry[]> Read(Work? after, int most);

    [Alias("erase"), ResponseTimeout("00:05:00")]
    Task Erase();
}
