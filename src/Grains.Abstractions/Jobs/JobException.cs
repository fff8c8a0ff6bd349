namespace OptCluster.Grains;

/// <summary>
/// The cluster's final answer that something cannot be done: asking again is of no use. The message is for the user.
/// </summary>
[GenerateSerializer, Alias("job-exception")]
internal sealed class JobException(JobError error, string message) : Exception(message)
{
    [Id(0)]
    public JobError Error { get; } = error;

    public static JobException NotFound(string id) =>
        new(JobError.NotFound, $"There is no job '{id}'. 'optcluster jobs' lists them.");
}

internal enum JobError
{
    /// <summary>No job has that id.</summary>
    NotFound = 0,

    /// <summary>The job, or the request, is not acceptable.</summary>
    Refused = 1,

    /// <summary>The job's own code threw, or its stored state cannot be read.</summary>
    Faulted = 2,
}
