using System.Diagnostics;
using OptCluster.Jobs.Results;
using OptCluster.Programs;
using OptCluster.Search;

namespace OptCluster.Running;

/// <summary>
/// Drives the epoch loop in this process, with no silo and no checkpoints. It is the reference for what a cluster must
/// answer.
/// </summary>
/// <remarks>A program or plugin runs on the given worker, or else on one of its own with a slot for each processor.</remarks>
internal sealed class InProcessRun(Job job, ComputePool? pool = null, Worker? worker = null)
{
    private readonly Dictionary<int, IslandHost> hosts = [];
    private readonly LocalEvaluation evaluation = new(job.Problem, worker);
    private long lastEpochEnd = Stopwatch.GetTimestamp();

    public EpochLoop Loop { get; private set; } = EpochLoop.Start(job.Spec);

    /// <summary>The size of the last <see cref="Reload"/>'s checkpoint.</summary>
    public long SavedBytes { get; private set; }

    public async ValueTask<JobResult> Finish(CancellationToken cancellation = default)
    {
        while (await Advance(cancellation))
        {
        }

        return ResultBuilder.Build(job, Loop, job.Name);
    }

    /// <summary>
    /// Runs one epoch, or returns false if the job is over. After false or an exception, none of the job's processes is
    /// left.
    /// </summary>
    public async ValueTask<bool> Advance(CancellationToken cancellation = default)
    {
        var goesOn = false;
        try
        {
            goesOn = await RunEpoch(cancellation);
            return goesOn;
        }
        finally
        {
            if (!goesOn)
            {
                await evaluation.Close();
            }
        }
    }

    /// <summary>Saves everything and rebuilds it from the bytes, as a recovery does.</summary>
    /// <param name="extended">The same job with other stop rules, to go on under from now on.</param>
    public void Reload(Job? extended = null)
    {
        job = extended ?? job;
        var ledger = Loop.Save();
        Loop = EpochLoop.Restore(job.Spec, ledger);
        SavedBytes = ledger.Length;
        foreach (var (island, host) in hosts.ToArray())
        {
            var saved = host.Save();
            hosts[island] = IslandHost.Restore(job.Spec, saved, evaluation.ContextFor(island));
            SavedBytes += saved.Length;
        }
    }

    private async ValueTask<bool> RunEpoch(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var assignments = Loop.Plan();
        if (assignments.Count == 0)
        {
            return false;
        }

        var running = new Task<Report>[assignments.Count];
        for (var i = 0; i < running.Length; i++)
        {
            running[i] = HostFor(assignments[i]).Run(WithTimeNow(assignments[i]), pool, cancellation).AsTask();
        }

        var reports = await Task.WhenAll(running);
        var now = Stopwatch.GetTimestamp();
        Loop.CompleteEpoch(reports, Stopwatch.GetElapsedTime(lastEpochEnd, now));
        lastEpochEnd = now;
        return true;
    }

    private IslandHost HostFor(Assignment assignment)
    {
        if (assignment.Blueprint is { } blueprint)
        {
            hosts[assignment.Island] = IslandHost.Create(job.Spec, blueprint, evaluation.ContextFor(assignment.Island));
        }

        return hosts[assignment.Island];
    }

    /// <summary>Without a pool the orders start one after another, so the later ones have less time left.</summary>
    private Assignment WithTimeNow(Assignment assignment)
    {
        if (assignment.TimeLeft is not { } atEpochStart)
        {
            return assignment;
        }

        var left = atEpochStart - Stopwatch.GetElapsedTime(lastEpochEnd);
        return assignment with { TimeLeft = left > TimeSpan.Zero ? left : TimeSpan.Zero };
    }
}
