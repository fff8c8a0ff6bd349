using System.Data.Common;
using Orleans.Serialization;

namespace OptCluster.Grains;

/// <summary>Tells the faults of the cluster, after which a job is replayed, from a job's own, which a replay would only repeat.</summary>
internal static class Faults
{
    /// <summary>Whether an exception that came out of an algorithm, a scorer or a job's reader is the job's own, and not yet described as such.</summary>
    public static bool IsOwn(Exception fault) =>
        fault is not (JobException or OperationCanceledException)
            and not (OrleansException or TimeoutException or DbException or UnavailableExceptionFallbackException);

    public static JobException Blame(string culprit, Exception fault) =>
        new(JobError.Faulted, fault is InputException ? fault.Message : $"{culprit} failed with {fault.GetType().Name}: {fault.Message}");

    public static OrleansException Superseded(int attempt) => new($"Attempt {attempt} has been superseded.");
}
