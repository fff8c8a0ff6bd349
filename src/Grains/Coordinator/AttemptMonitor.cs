using OptCluster.Search;

namespace OptCluster.Grains.Coordinator;

/// <summary>
/// Makes views of an attempt while it runs. They are made only when asked for, and never so often as to slow it.
/// </summary>
internal sealed class AttemptMonitor(
    Job job,
    EpochLoop loop,
    EpochDriver driver,
    AttemptIslands islands,
    JobStore store,
    TimeProvider time)
{
    private const double ShareOfTime = 0.05;

    private static readonly TimeSpan Freshness = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LongEpoch = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan PeekWait = TimeSpan.FromMilliseconds(300);
    private static readonly TimeSpan ViewWait = TimeSpan.FromMilliseconds(600);

    // A status must answer within a second on a crowded silo, where the call itself may wait for half of that.
    private static readonly TimeSpan NewerViewWait = TimeSpan.FromMilliseconds(350);

    private readonly JobSummary summary = store.Last.View.Summary;
    private readonly string[] versions = store.Last.Versions;
    private readonly Pacer pacer = new(Freshness, ShareOfTime, time);
    private Task refreshing = Task.CompletedTask;
    private JobView? latest;

    /// <summary>A recent view, or an older one if the algorithm is busy planning; null if there is none yet.</summary>
    public async Task<JobView?> View()
    {
        if (refreshing.IsCompleted && (latest is null || pacer.IsDue))
        {
            refreshing = Refresh();
        }

        await refreshing.EndsWithin(latest is null ? ViewWait : NewerViewWait);
        return latest;
    }

    public async Task<JobView?> FreshView()
    {
        await refreshing.EndsWithin(ViewWait);
        refreshing = Refresh();
        await refreshing.EndsWithin(ViewWait);
        return latest;
    }

    /// <summary>
    /// The view that goes with a checkpoint. No other shows a job as ended,
    /// since an end counts only once it is committed.
    /// </summary>
    public JobView ViewBetweenEpochs() => Capture([], TimeSpan.Zero).ToView(summary);

    private async Task Refresh()
    {
        var underWay = driver.SinceLastEpoch;
        var progress = underWay > LongEpoch ? await islands.Peek(PeekWait) : [];

        // Not on the compute threads, where a status would have to wait its turn behind every job.
        latest = await Task.Run(() =>
        {
            var start = time.GetTimestamp();
            var view = Capture(progress, underWay).AsRunning().ToView(summary);
            pacer.Done(start);
            return view;
        });
    }

    private JobSnapshot Capture(IslandProgress[] progress, TimeSpan underWay)
    {
        lock (driver.Gate)
        {
            var snapshot = JobSnapshot.Of(job, loop, summary.Id).WithSilos(islands.SiloOf, versions);

            // Progress in an epoch that has ended meanwhile is in the ledger already.
            var epochUnderWay = loop.Ledger.Epoch + 1;
            IslandProgress[] current =
                [.. progress.Where(island => island.Epoch == epochUnderWay).OrderBy(island => island.Island)];
            return current.Length == 0 ? snapshot : snapshot.WithProgress(current, loop.Ledger, underWay);
        }
    }
}
