using OptCluster.Programs.Scheduling;
using OptCluster.Search;

namespace OptCluster.Studies;

/// <summary>Runs a study's trials side by side, a trial a thread. Those of a program share the slots.</summary>
internal sealed class TrialRunner(Study study, ComputePool pool, SlotPool? slots = null)
{
    private readonly Lock handOver = new();

    /// <summary>Hands each trial over as it ends, one at a time. A fault in one trial stops them all.</summary>
    public async Task Run(IReadOnlyList<int> indices, Action<Trial> finished, CancellationToken cancellation)
    {
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var taken = -1;
        await Task.WhenAll(Enumerable.Range(0, pool.Threads).Select(_ => Work()));

        async Task Work()
        {
            try
            {
                for (var next = Interlocked.Increment(ref taken); next < indices.Count; next = Interlocked.Increment(ref taken))
                {
                    var index = indices[next];
                    var trial = await pool.Run(() => study.Run(index, slots, stopping.Token));
                    lock (handOver)
                    {
                        finished(trial);
                    }
                }
            }
            catch
            {
                await stopping.CancelAsync();
                throw;
            }
        }
    }
}
