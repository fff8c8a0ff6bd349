using OptCluster.Running.Studies;

namespace OptCluster.Grains.Studies;

/// <summary>
/// Keeps each silo supplied with trials. A silo's hand grows while it gets through it between two calls, so that small trials share
/// a message, and the hand of a silo that fails or leaves goes back to the others. It runs inside the study grain, and so on one thread.
/// </summary>
internal sealed class TrialScheduler(string study, IEnumerable<int> pending, IGrainFactory grains)
{
    private const int LargestHand = 2_000;

    private readonly Queue<int> waiting = new(pending);
    private readonly Dictionary<SiloAddress, List<int>> hands = [];
    private readonly HashSet<SiloAddress> suspects = [];
    private readonly List<Trial> finished = [];
    private readonly TaskCompletionSource ended = new();
    private string? error;

    /// <summary>Completes when every trial is done, or one has thrown.</summary>
    public Task Ended => ended.Task;

    public void Employ(IEnumerable<SiloInfo> silos)
    {
        SiloInfo[] idle = [.. silos.Where(silo => hands.TryAdd(silo.Silo, []))];
        Array.ForEach(idle, silo => Supply(silo).Ignore());
    }

    /// <summary>What has happened since the last call. A silo is lost if a call to it failed and it is no longer among the active ones.</summary>
    public (Trial[] Finished, int LostSilos, string? Error) TakeNews(SiloAddress[] active)
    {
        Trial[] taken = [.. finished];
        finished.Clear();
        return (taken, suspects.RemoveWhere(silo => !active.Contains(silo)), error);
    }

    public void Dismiss() => ended.TrySetResult();

    private async Task Supply(SiloInfo silo)
    {
        var (worker, hand, size) = (grains.GetGrain<ITrialGrain>(silo.Silo.ToParsableString()), hands[silo.Silo], silo.Threads);
        try
        {
            while (!Ended.IsCompleted && TopUp(hand, Math.Max(silo.Threads, Math.Min(size, waiting.Count / (2 * hands.Count)))))
            {
                if (await worker.Work(study, [.. hand]) is not { } done)
                {
                    break;
                }

                var indices = done.Select(trial => trial.Index).ToHashSet();
                finished.AddRange(done);
                hand.RemoveAll(indices.Contains);
                size = Math.Min(LargestHand, silo.Threads + (2 * done.Length));
            }

            if (Ended.IsCompleted && hand.Count > 0)
            {
                await worker.Work(study, []);
            }
        }
        catch (JobException fault)
        {
            error = fault.Message;
        }
        catch (Exception)
        {
            suspects.Add(silo.Silo);
        }

        hand.ForEach(waiting.Enqueue);
        hands.Remove(silo.Silo);
        if (error is not null || (waiting.Count == 0 && hands.Count == 0))
        {
            Dismiss();
        }
    }

    private bool TopUp(List<int> hand, int size)
    {
        while (hand.Count < size && waiting.TryDequeue(out var trial))
        {
            hand.Add(trial);
        }

        return hand.Count > 0;
    }
}
