using OptCluster.Model;
using OptCluster.Running;

namespace OptCluster.Tests;

internal static class Replay
{
    /// <summary>Compares a plain run with one on two threads that is reloaded after every epoch: not only the answer, but each island's last report.</summary>
    public static async Task AssertSame(Job job)
    {
        using var pool = new ComputePool(2);
        var (plain, reloaded) = (new InProcessRun(job), new InProcessRun(job, pool));
        while (await reloaded.Advance())
        {
            reloaded.Reload();
        }

        Assert.Equal((await plain.Finish()).Fingerprint, (await reloaded.Finish()).Fingerprint);
        Assert.Equal(Summary(plain), Summary(reloaded));
    }

    private static IEnumerable<(long, Fitness, double)> Summary(InProcessRun run) =>
        run.Loop.Ledger.Islands.Select(island => (island.Generations, island.Standing, island.Diversity));
}
