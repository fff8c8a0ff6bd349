namespace OptCluster.Grains;

/// <summary>
/// The list of a cluster's jobs. A job is listed as running before it starts and until after it stops, so whoever wakes
/// the running ones misses none.
/// </summary>
[Alias("job-index")]
internal interface IJobIndexGrain : IGrainWithIntegerKey
{
    /// <summary>
    /// Adds or replaces a job's line. A running job gets a rank: the lowest number that no other running job has.
    /// </summary>
    [Alias("put")]
    Task<int> Put(JobSummary job);

    [Alias("remove")]
    Task Remove(string job);

    [Alias("list")]
    Task<JobSummary[]> List();

    /// <summary>Sees to it that the running jobs are woken, and returns their ids.</summary>
    [Alias("patrol"), ResponseTimeout("00:00:03")]
    Task<string[]> WakeRunningJobs();

    /// <summary>
    /// Asks to be the one job that runs while suspected of crashing silos.
    /// The turn lasts until it is ended or the job stops.
    /// </summary>
    [Alias("begin-probation")]
    Task<bool> TryBeginProbation(string job);

    [Alias("end-probation")]
    Task EndProbation(string job);
}
