using System.Diagnostics;
using OptCluster.Jobs.Results;
using OptCluster.Programs;
using OptCluster.Running;

namespace OptCluster;

/// <summary>
/// Runs jobs in this process, with no silo, database or checkpoints. The answer is the one that the console or a
/// cluster gives.
/// </summary>
public sealed class Optimizer
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(200);

    /// <summary>
    /// How many islands compute at once; by default, one for each processor. With one, a delegate is never called twice
    /// at once.
    /// </summary>
    public int Threads { get; init => field = Positive(value); } = Environment.ProcessorCount;

    /// <summary>How many evaluations of a program or plugin run at once; by default, one for each processor.</summary>
    public int Slots { get; init => field = Positive(value); } = Environment.ProcessorCount;

    /// <summary>Receives the result so far after the first epoch, and then at most five times a second.</summary>
    public IProgress<JobResult>? Progress { get; init; }

    /// <summary>
    /// Runs a job to its end. If no evaluation succeeds, the result's status is <see cref="JobStatus.Failed"/>.
    /// </summary>
    /// <exception cref="InputException">The job's program or plugin cannot run on this machine.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public async Task<JobResult> RunAsync(Job job, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(job);
        using var threads = new ComputePool(Threads);
        var worker = Worker.Local(Slots);
        await using (worker.ConfigureAwait(false))
        {
            // The caller may be on a user interface's thread, on which no epoch should run.
            Task<JobResult> Run() => Drive(job, new InProcessRun(job, threads, worker), cancellationToken);
            return await Task.Run(Run, cancellationToken).ConfigureAwait(false);
        }
    }

    private static int Positive(int value)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value);
        return value;
    }

    private async Task<JobResult> Drive(Job job, InProcessRun run, CancellationToken cancellation)
    {
        Stopwatch? sinceReport = null;
        while (await run.Advance(cancellation))
        {
            if (Progress is not null && (sinceReport is null || sinceReport.Elapsed >= ProgressInterval))
            {
                Progress.Report(ResultBuilder.Build(job, run.Loop, job.Name));
                sinceReport = Stopwatch.StartNew();
            }
        }

        return ResultBuilder.Build(job, run.Loop, job.Name);
    }
}
