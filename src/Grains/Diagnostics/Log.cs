using Microsoft.Extensions.Logging;

namespace OptCluster.Grains.Diagnostics;

internal static partial class Log
{
    [LoggerMessage(LogLevel.Information, "Job {Job} starts attempt {Attempt} after epoch {Epoch}, on {Silos} silo(s).")]
    public static partial void AttemptStarted(this ILogger log, string job, int attempt, long epoch, int silos);

    [LoggerMessage(LogLevel.Warning, "Job {Job} is held up, and will go on from its last checkpoint: {Cause}")]
    public static partial void HeldUp(this ILogger log, string job, string cause);

    [LoggerMessage(LogLevel.Warning, "Job {Job} has lost a silo {Strikes} times in a row, and runs on probation.")]
    public static partial void OnProbation(this ILogger log, string job, int strikes);

    [LoggerMessage(LogLevel.Debug, "Job {Job} committed epoch {Epoch}, storing {Islands} island(s).")]
    public static partial void Committed(this ILogger log, string job, long epoch, int islands);

    [LoggerMessage(LogLevel.Information, "Job {Job} is {Status} after {Evaluations} evaluations.")]
    public static partial void Stopped(this ILogger log, string job, JobStatus status, long evaluations);

    [LoggerMessage(LogLevel.Error, "Job {Job} fails: {Cause}")]
    public static partial void Failing(this ILogger log, string job, string cause);

    [LoggerMessage(LogLevel.Warning, "Not every job was handed over, so some will go back to a checkpoint: {Cause}")]
    public static partial void NotHandedOver(this ILogger log, string cause);

    [LoggerMessage(LogLevel.Debug, "Job {Job} could not be woken: {Cause}")]
    public static partial void NotWoken(this ILogger log, string job, string cause);

    [LoggerMessage(LogLevel.Debug, "The list of jobs did not answer: {Cause}")]
    public static partial void PatrolFailed(this ILogger log, string cause);

    [LoggerMessage(LogLevel.Debug, "The silo {Silo} did not answer: {Cause}")]
    public static partial void SiloSilent(this ILogger log, SiloAddress silo, string cause);
}
