using OptCluster.Running.Studies;

namespace OptCluster.Grains.Studies;

/// <summary>
/// Keeps each silo supplied with a batch of trials. A batch grows while its silo finishes it between two calls, so that
/// small trials share a message. The batch of a silo that fails or leaves goes to the other silos. This class runs
/// inside the study grain, and so on one thread.
/// </summary>
internal sealed class TrialScheduler(string study, IEnumerable<int> pending, IGrainFactory grains)
{
    private const int LargestBatch = 2_000;

    private readonly Queue<int> waiting = new(pending);
    private readonly Dictionary<SiloAddress, List<int>> batches = [];
    private readonly HashSet<SiloAddress> silosWithFailedCalls = [];
    private readonly List<Trial> finished = [];
    private readonly TaskCompletionSource ended = new();
    private string? error;

    /// <summary>Completes when every trial is done, or one has thrown.</summary>
    public Task Ended => ended.Task;

    /// <summary>Starts supplying those of the silos that have no batch.</summary>
    public void AddSilos(IEnumerable<SiloInfo> silos)
    {
        // All are added before any is supplied, since the size of a batch depends on how many silos share the trials.
        List<SiloInfo> added = [];
        foreach (var silo in silos)
        {
            if (batches.TryAdd(silo.Silo, []))
            {
                added.Add(silo);
            }
        }

        foreach (var silo in added)
        {
            Supply(silo).Ignore();
        }
    }

    /// <summary>
    /// What has happened since the last call. A silo is lost if a call to it failed and it is no
    /// longer among the active ones.
    /// </summary>
    public (Trial[] Finished, int LostSilos, string? Error) TakeProgress(SiloAddress[] active)
    {
        Trial[] taken = [.. finished];
        finished.Clear();
        var lostSilos = silosWithFailedCalls.RemoveWhere(silo => !active.Contains(silo));
        return (taken, lostSilos, error);
    }

    public void Stop() => ended.TrySetResult();

    /// <summary>Runs trials on the silo for as long as it can, then returns what is left of its batch to the queue.</summary>
    private async Task Supply(SiloInfo silo)
    {
        var grain = grains.GetGrain<ITrialGrain>(silo.Silo.ToParsableString());
        var batch = batches[silo.Silo];
        var wantedSize = silo.Threads;
        try
        {
            while (!Ended.IsCompleted)
            {
                TopUp(batch, wantedSize, silo.Threads);
                if (batch.Count == 0)
                {
                    break;
                }

                var done = await grain.Work(study, [.. batch]);
                if (done is null)
                {
                    // The silo is leaving.
                    break;
                }

                var indices = done.Select(trial => trial.Index).ToHashSet();
                finished.AddRange(done);
                batch.RemoveAll(indices.Contains);
                wantedSize = Math.Min(LargestBatch, silo.Threads + (2 * done.Length));
            }

            if (Ended.IsCompleted && batch.Count > 0)
            {
                // An empty batch has the silo drop the trials that it still holds.
                await grain.Work(study, []);
            }
        }
        catch (JobException fault)
        {
            error = fault.Message;
        }
        catch (Exception)
        {
            silosWithFailedCalls.Add(silo.Silo);
        }

        batch.ForEach(waiting.Enqueue);
        batches.Remove(silo.Silo);
        var areAllDone = waiting.Count == 0 && batches.Count == 0;
        if (error is not null || areAllDone)
        {
            Stop();
        }
    }

    /// <summary>
    /// Fills a batch to the wanted size, or to half the silo's even share of the waiting trials if that is less. There
    /// is always room for a trial on each thread.
    /// </summary>
    private void TopUp(List<int> batch, int wantedSize, int threads)
    {
        var halfShare = waiting.Count / (2 * batches.Count);
        var size = Math.Max(threads, Math.Min(wantedSize, halfShare));
        while (batch.Count < size && waiting.TryDequeue(out var trial))
        {
            batch.Add(trial);
        }
    }
}
