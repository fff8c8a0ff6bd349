using System.Net;
using OptCluster.Grains;
using OptCluster.Grains.Coordinator;

namespace OptCluster.Tests.Jobs;

public sealed class PlacementTests
{
    [Theory]
    [InlineData(new[] { 1, 1 }, 1, 8, new[] { 4, 4 })]
    [InlineData(new[] { 1, 3 }, 1, 8, new[] { 2, 6 })]
    [InlineData(new[] { 2, 4, 2 }, 1, 1024, new[] { 256, 512, 256 })]
    [InlineData(new[] { 1, 3 }, 200, 1, new[] { 50, 150 })]
    [InlineData(new[] { 8, 8, 8, 8 }, 2, 2, new[] { 1, 1, 1, 1 })]
    [InlineData(new[] { 1, 2, 4 }, 7, 3, new[] { 3, 6, 12 })]
    public void Islands_are_dealt_in_proportion_to_threads_within_a_job_and_across_jobs(
        int[] threads, int jobs, int islands, int[] expected)
    {
        static SiloAddress Address(int index) => SiloAddress.New(IPAddress.Loopback, index + 1, 1);

        SiloInfo[] silos = [.. threads.Select((count, index) => new SiloInfo(Address(index), count, 0, false, ""))];

        var dealt = Enumerable.Range(0, jobs)
            .Select(rank => new Placement(silos, rank, islands))
            .SelectMany(placement => Enumerable.Range(0, islands).Select(_ => placement.Take()))
            .ToList();

        Assert.Equal(expected, silos.Select(silo => dealt.Count(silo.Equals)));
    }

    [Fact]
    public async Task Islands_move_to_a_silo_that_joins_and_leave_one_that_stops_with_no_recovery()
    {
        await using var cluster = await MemoryCluster.Start(
            1, silo => MemoryCluster.Brisk with { Threads = 1 + (2 * silo), EpochGrace = TimeSpan.FromSeconds(10) });
        var source = Samples.Short("algorithm.islands=8", "problem.variables.x.size=1000", "stop.evaluations=1e15");
        var id = await cluster.Submit(source);
        await cluster.Until(id, "a start", view => view.Epochs > 0);

        await cluster.AddSilo();
        await Shares(cluster, id, [2, 6]);
        Assert.Equal([2, 6], (await cluster.Client.Silos()).OrderBy(silo => silo.Threads).Select(silo => silo.Islands));
        await cluster.Stop(await cluster.CoordinatorOf(id));
        await Shares(cluster, id, [8]);

        var paused = await cluster.Client.Pause(id);
        var result = paused.ReadResult();
        Assert.Equal(0, paused.Recoveries);
        var expected = await Samples.Fingerprint(source with { Extensions = [$"stop.generations={result.Generations}"] });
        Assert.Equal(expected, result.Fingerprint);
    }

    private static async Task Shares(MemoryCluster cluster, string id, int[] expected)
    {
        var placed = await cluster.Until(id, "the islands to move", view =>
            view.ReadResult().Islands.CountBy(island => island.Silo).Select(silo => silo.Value).Order().SequenceEqual(expected));
        await cluster.Until(id, "an epoch there", view => view.Epochs > placed.Epochs);
    }
}
