using OptCluster.Input;

namespace OptCluster.Grains;

/// <summary>
/// Keeps a job's text and files, which are written once, apart from its checkpoints. It is keyed by the job's id.
/// </summary>
[Alias("job-source-keeper")]
internal interface IJobSourceGrain : IGrainWithStringKey
{
    [Alias("put")]
    Task Put(JobSource source);

    [Alias("get")]
    Task<JobSource> Get();

    [Alias("erase")]
    Task Erase();
}
