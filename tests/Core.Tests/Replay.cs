using OptCluster.Model;
using OptCluster.Running;
using OptCluster.Search;

namespace OptCluster.Tests;

internal static class Replay
{
    /// <summary>
    /// Compares a plain run with one on two threads that is reloaded after every epoch. Two searches that have parted may still
    /// end at one optimum, so every report is compared as well as the answer.
    /// </summary>
    public static async Task AssertSame(Job job)
    {
        using var pool = new ComputePool(2);
        var plain = new InProcessRun(job);
        var reloaded = new InProcessRun(job, pool);
        while (await reloaded.Advance())
        {
            reloaded.Reload();

            Assert.True(await plain.Advance());
            Assert.Equal(Summarise(job, plain.Loop.Ledger.LastReports), Summarise(job, reloaded.Loop.Ledger.LastReports));
        }

        var (expected, actual) = (await plain.Finish(), await reloaded.Finish());
        Assert.Equal(expected.Fingerprint, actual.Fingerprint);
        Assert.Equal(expected.Islands, actual.Islands);
    }

    /// <summary>
    /// The diversity depends on every member, so it shows a difference that has not reached the best point. It is left out for
    /// a portfolio, some of whose islands measure it on a working batch that is not saved.
    /// </summary>
    public static List<(int, int, long, Fitness, double)> Summarise(Job job, IEnumerable<Report> reports)
    {
        var isPortfolio = (string)job.AlgorithmSettings["method"] == "portfolio";
        return
        [
            .. reports.Select(report =>
                (report.Island, report.Generations, report.Parts, report.Standing, isPortfolio ? 0 : report.Diversity)),
        ];
    }
}
