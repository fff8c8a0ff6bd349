using OptCluster.Input;

namespace OptCluster.Grains;

/// <summary>A job's coordinator, keyed by the job's id. Every call may be repeated safely.</summary>
[Alias("job")]
internal interface IJobGrain : IGrainWithStringKey
{
    /// <summary>Checks the job, stores it and starts it.</summary>
    [Alias("submit"), ResponseTimeout("00:02:00")]
    Task Submit(JobSource source);

    /// <summary>Answers as soon as the job is not running, or else after the wait.</summary>
    [Alias("watch"), ResponseTimeout("00:00:15")]
    Task<JobView> Watch(TimeSpan wait);

    [Alias("summarize"), ResponseTimeout("00:00:03")]
    Task<JobSummary> Summarize();

    [Alias("source")]
    Task<JobSource> Source();

    [Alias("pause"), ResponseTimeout("00:02:00")]
    Task Pause();

    [Alias("resume"), ResponseTimeout("00:02:00")]
    Task Resume(string[] extensions);

    [Alias("cancel"), ResponseTimeout("00:02:00")]
    Task Cancel();

    /// <summary>Returns whether there was such a job.</summary>
    [Alias("delete"), ResponseTimeout("00:02:00")]
    Task<bool> Delete();

    /// <summary>Carries on with whatever a crash interrupted.</summary>
    [Alias("wake"), ResponseTimeout("00:00:05")]
    Task Wake();

    /// <summary>Takes a checkpoint and deals the islands afresh, because a silo is about to leave.</summary>
    [Alias("hand-over")]
    Task HandOver();
}
