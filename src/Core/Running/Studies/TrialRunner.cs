using System.Diagnostics.CodeAnalysis;
using OptCluster.Programs;

namespace OptCluster.Running.Studies;

/// <summary>
/// Runs a study's trials side by side, as many at once as there are threads. Trials of a program share one worker.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore needs no disposal unless its wait handle is used.")]
internal sealed class TrialRunner(Study study, ComputePool pool, Worker? worker = null)
{
    private readonly SemaphoreSlim turns = new(pool.Threads);
    private readonly Lock handOver = new();

    /// <summary>Runs one trial when its turn comes.</summary>
    public async Task<Trial> Run(int index, CancellationToken cancellation)
    {
        await turns.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            return await pool.Run(() => study.Run(index, worker, cancellation)).ConfigureAwait(false);
        }
        finally
        {
            turns.Release();
        }
    }

    /// <summary>Hands each trial over as it ends, one at a time. A fault in one trial stops them all.</summary>
    public Task Run(IEnumerable<int> indices, Action<Trial> finished, CancellationToken cancellation)
    {
        var options = new ParallelOptions { MaxDegreeOfParallelism = pool.Threads, CancellationToken = cancellation };
        return Parallel.ForEachAsync(indices, options, async (index, stopping) =>
        {
            var trial = await Run(index, stopping);
            lock (handOver)
            {
                finished(trial);
            }
        });
    }
}
