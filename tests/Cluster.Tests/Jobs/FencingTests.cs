using OptCluster.Grains;
using OptCluster.Jobs;
using OptCluster.Search;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Jobs;

/// <summary>The test plays the coordinators here, old and new, or holds their writes back.</summary>
public sealed class FencingTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_repeated_order_is_carried_out_once_and_a_superseded_attempt_is_refused(bool areBrief)
    {
        await using var cluster = await MemoryCluster.Start(1, _ => MemoryCluster.Brisk with { IsEmbedded = true, OrderWait = TimeSpan.FromSeconds(20) });
        var source = Samples.Short("algorithm.islands=1");
        await cluster.Grains.JobSource("job").Put(source);
        var (silo, island) = (cluster.Grains.Silo(cluster.Silos[0].SiloAddress), cluster.Grains.Island("job", 0));
        var old = new JobTicket("job", 1, new JobRevision(Guid.NewGuid(), []));
        var first = EpochLoop.Start(JobReader.Read(source).Spec).Plan()[0];
        var second = first with { Epoch = 2, Blueprint = null };

        await silo.Open(old, [new IslandOpening(0, first.Blueprint, null)]);
        var report = (await silo.RunOrders(new OrderBatch(old, [first], areBrief)))[0];
        Assert.Same(report, (await silo.RunOrders(new OrderBatch(old, [first], areBrief)))[0]);
        Assert.Same(report, await island.RunOrder(1, first));
        await silo.Store(old, [new IslandStoring(0, new Stamp(1, 1), null)]);
        var uncommitted = (await silo.RunOrders(new OrderBatch(old, [second], areBrief)))[0];
        await silo.Store(old, [new IslandStoring(0, new Stamp(1, 2), new Stamp(1, 1))]);
        await Assert.ThrowsAsync<OrleansException>(() => island.RunOrder(1, first));

        var next = old with { Attempt = 2 };
        await silo.Open(next, [new IslandOpening(0, null, new Stamp(1, 1))]);
        Assert.Equal(uncommitted.Best.Genes, (await silo.RunOrders(new OrderBatch(next, [second], areBrief)))[0].Best.Genes);
        await Assert.ThrowsAsync<OrleansException>(() => silo.RunOrders(new OrderBatch(old, [second], areBrief)));
        await Assert.ThrowsAsync<OrleansException>(() => silo.Open(old, [new IslandOpening(0, first.Blueprint, null)]));
        await Assert.ThrowsAsync<OrleansException>(() => island.RunOrder(1, second));
        await Assert.ThrowsAsync<OrleansException>(() => island.Store(new IslandStoring(0, new Stamp(1, 2), null)));
    }

    [Theory]
    [InlineData("job", 6)]
    [InlineData("island", 9)]
    public async Task A_write_that_thaws_after_the_job_has_gone_on_without_its_silo_changes_nothing(string state, int occurrence)
    {
        await using var cluster = await MemoryCluster.Start(1, _ => Samples.EveryEpoch);
        var (thaw, outcome, writes) = (new TaskCompletionSource(), new TaskCompletionSource<Exception>(), 0);
        cluster.Storage.Around = async (step, _, operation) =>
        {
            var isFrozen = step == $"write {state}" && Interlocked.Increment(ref writes) == occurrence;
            await (isFrozen ? thaw.Task : operation());
            if (isFrozen)
            {
                outcome.SetResult(await Record.ExceptionAsync(operation));
            }
        };
        var source = Samples.Short("stop.evaluations=1e9", "stop.generations=20", "algorithm.islands=4");
        var id = await cluster.Submit(source);
        await Wait.Until("the write to freeze", () => writes >= occurrence);

        var frozen = cluster.Silos.Single();
        await cluster.Kill(frozen);
        await cluster.AddSilo();
        await cluster.Finish(id);
        cluster.Storage.CutOff.Clear();
        thaw.SetResult();

        Assert.IsType<Orleans.Storage.InconsistentStateException>(await outcome.Task.WaitAsync(Wait.Limit));
        await cluster.Client.Resume(id, ["stop.generations=40"]);
        Assert.Equal(await Samples.Fingerprint(source with { Extensions = ["stop.generations=40"] }), (await cluster.Finish(id)).Fingerprint);
    }
}
