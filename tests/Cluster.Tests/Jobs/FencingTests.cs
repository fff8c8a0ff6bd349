using Microsoft.Extensions.DependencyInjection;
using OptCluster.Grains;
using OptCluster.Grains.Coordinator;
using OptCluster.Grains.Islands;
using OptCluster.Grains.Storage;
using OptCluster.Jobs;
using OptCluster.Search;
using OptCluster.Tests.Support.Processes;
using Orleans.Storage;

namespace OptCluster.Tests.Jobs;

/// <summary>The test plays the coordinators here, old and new, or holds their writes back.</summary>
public sealed class FencingTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_repeated_order_is_carried_out_once_and_a_superseded_attempt_is_refused(bool areShort)
    {
        await using var cluster = await MemoryCluster.Start(
            1, _ => MemoryCluster.Brisk with { IsEmbedded = true, OrderWait = TimeSpan.FromSeconds(20) });
        var source = Samples.Short("algorithm.islands=1");
        await cluster.Grains.JobSource("job").Put(source);
        var (silo, island) = (cluster.Grains.Silo(cluster.Silos[0].SiloAddress), cluster.Grains.Island("job", 0));
        var old = new JobTicket("job", 1, new JobRevision(Guid.NewGuid(), []));
        var first = EpochLoop.Start(JobReader.Read(source).Spec).Plan()[0];
        var second = first with { Epoch = 2, Blueprint = null };

        await silo.Open(old, [new IslandOpening(0, first.Blueprint, null)]);
        var report = (await silo.RunOrders(new OrderBatch(old, [first], areShort)))[0];
        Assert.Same(report, (await silo.RunOrders(new OrderBatch(old, [first], areShort)))[0]);
        Assert.Same(report, await island.RunOrder(1, first));
        await silo.Store(old, [new IslandStoring(0, new Stamp(1, 1), null)]);
        var uncommitted = (await silo.RunOrders(new OrderBatch(old, [second], areShort)))[0];
        await silo.Store(old, [new IslandStoring(0, new Stamp(1, 2), new Stamp(1, 1))]);
        await Assert.ThrowsAsync<OrleansException>(() => island.RunOrder(1, first));

        var next = old with { Attempt = 2 };
        await silo.Open(next, [new IslandOpening(0, null, new Stamp(1, 1))]);
        Assert.Equal(uncommitted.Best.Genes, (await silo.RunOrders(new OrderBatch(next, [second], areShort)))[0].Best.Genes);
        await Assert.ThrowsAsync<OrleansException>(() => silo.RunOrders(new OrderBatch(old, [second], areShort)));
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

        Assert.IsType<InconsistentStateException>(await outcome.Task.WaitAsync(Wait.Limit));
        await cluster.Client.Resume(id, ["stop.generations=40"]);
        var expected = await Samples.Fingerprint(source with { Extensions = ["stop.generations=40"] });
        Assert.Equal(expected, (await cluster.Finish(id)).Fingerprint);
    }

    /// <summary>After a write fails, the island reads its row again, and so the row's version no longer holds it back.</summary>
    [Fact]
    public async Task An_island_that_finds_the_state_of_a_later_attempt_neither_overwrites_it_nor_opens()
    {
        await using var cluster = await MemoryCluster.Start(
            1, _ => MemoryCluster.Brisk with { IsEmbedded = true, OrderWait = Wait.Limit });
        var source = Samples.Short("algorithm.islands=1");
        await cluster.Grains.JobSource("job").Put(source);
        var silo = cluster.Grains.Silo(cluster.Silos[0].SiloAddress);
        var old = new JobTicket("job", 1, new JobRevision(Guid.NewGuid(), []));
        var order = EpochLoop.Start(JobReader.Read(source).Spec).Plan()[0];
        IslandOpening[] opening = [new(0, order.Blueprint, null)];
        IslandStoring[] storing = [new(0, new Stamp(1, 1), null)];
        await silo.Open(old, opening);
        await silo.RunOrders(new OrderBatch(old, [order], AreShort: true));
        cluster.Storage.Around = (step, _, operation) => step == "write island" ? throw new IOException("down") : operation();
        Assert.Contains("down", (await Assert.ThrowsAsync<OrleansException>(() => silo.Store(old, storing))).Message);
        cluster.Storage.Around = (_, _, operation) => operation();

        var later = new IslandSnapshots(new IslandSnapshot(new Stamp(2, 1), []), null);
        var row = new GrainState<Stored<IslandSnapshots>>(new() { Value = later });
        var storage = cluster.Silos[0].ServiceProvider.GetRequiredService<IGrainStorage>();
        await storage.WriteStateAsync("island", cluster.Grains.Island("job", 0).GetGrainId(), row);

        await Assert.ThrowsAsync<OrleansException>(() => silo.Store(old, storing));
        await Assert.ThrowsAsync<OrleansException>(() => silo.Open(old, opening));
        Assert.Equal(1, cluster.Storage.Writes.Single(writes => writes.Key.State == "island").Value);
    }

    [Fact]
    public async Task Only_the_attempt_that_a_record_names_can_change_it()
    {
        var record = new JobRecord { View = null, Revision = null, Attempt = 2 };
        var state = new RecordInMemory { State = new() { Value = record } };
        var store = new JobStore("job", new Durable<JobRecord>(state), services: null);

        await Assert.ThrowsAsync<OrleansException>(() => store.Update(1, old => old with { Strikes = 1 }));

        Assert.Same(record, await store.Read());
        Assert.Equal(1, (await store.Update(2, old => old with { Strikes = 1 })).Strikes);
    }

    [Fact]
    public void A_stamp_tells_apart_two_attempts_at_the_same_epoch()
    {
        var committed = new IslandSnapshot(new Stamp(1, 5), [1]);
        var snapshots = new IslandSnapshots(new IslandSnapshot(new Stamp(2, 5), [2]), committed);

        Assert.Same(committed, snapshots.Find(new Stamp(1, 5)));
        Assert.Null(snapshots.Find(new Stamp(3, 5)));
    }

    private sealed class RecordInMemory : IPersistentState<Stored<JobRecord>>
    {
        public Stored<JobRecord> State { get; set; }

        public string Etag => null;

        public bool RecordExists => true;

        public Task ReadStateAsync() => Task.CompletedTask;

        public Task WriteStateAsync() => Task.CompletedTask;

        public Task ClearStateAsync() => Task.CompletedTask;
    }
}
