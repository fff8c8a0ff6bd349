namespace OptCluster.Grains;

/// <summary>Stands for one silo's slots. It is pinned on that silo, and keyed by its address.</summary>
[Alias("evaluator")]
internal interface IWorkerGrain : IGrainWithStringKey
{
    /// <summary>Says that a job has work. Free slots then pull it from the job's queue.</summary>
    [Alias("wake")]
    Task Wake(JobTicket ticket);
}
