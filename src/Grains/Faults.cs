using System.Data.Common;
using Orleans.Serialization;

namespace OptCluster.Grains;

/// <summary>
/// Tells the faults of the cluster, after which a job is replayed, from a job's own, which a replay would only repeat.
/// </summary>
internal static class Faults
{
    /// <summary>
    /// Whether an exception from an algorithm, a scorer or a job's reader is the job's own fault, and is not a
    /// <see cref="JobException"/> yet.
    /// </summary>
    public static bool IsOwn(Exception fault) =>
        fault is not (JobException or OperationCanceledException)
            and not (OrleansException or TimeoutException or DbException or UnavailableExceptionFallbackException);

    /// <summary>Turns a job's own fault into the exception that fails the job, naming the part that threw.</summary>
    public static JobException Blame(string culprit, Exception fault)
    {
        var message = fault is InputException
            ? fault.Message
            : $"{culprit} failed with {fault.GetType().Name}: {fault.Message}";
        return new JobException(JobError.Faulted, message);
    }

    public static OrleansException Superseded(int attempt) => new($"Attempt {attempt} has been superseded.");
}
