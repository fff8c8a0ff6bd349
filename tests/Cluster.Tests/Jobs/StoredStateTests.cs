using Microsoft.Extensions.DependencyInjection;
using OptCluster.Grains;
using OptCluster.Grains.Coordinator;
using OptCluster.Grains.Storage;
using OptCluster.Tests.Support.Processes;
using Orleans.Storage;

namespace OptCluster.Tests.Jobs;

public sealed class StoredStateTests
{
    [Fact]
    public async Task A_retired_island_is_erased()
    {
        // Its grouping island is retired once it has found the groups.
        var source = MemoryCluster.Source("""
            problem:
              variables: {x: {min: -5, max: 5, size: 12}}
              minimize: sum(x^2)
            algorithm: {name: mspso, grouping: evaluations}
            stop: {evaluations: 30000}
            """);
        await using var cluster = await MemoryCluster.Start(1, _ => Samples.EveryEpoch);

        var id = await cluster.Submit(source);

        Assert.Equal(await Samples.Fingerprint(source), (await cluster.Finish(id)).Fingerprint);
        var everStored = cluster.Storage.Writes.Keys.Count(row => row.State == "island");
        Assert.Equal(everStored - 1, cluster.Storage.RowsOf(id).Count(row => row == "island"));
    }

    [Fact]
    public async Task Deleting_a_job_erases_the_islands_of_a_checkpoint_that_was_never_committed()
    {
        await using var cluster = await MemoryCluster.Start(1, _ => Samples.EveryEpoch);
        cluster.Storage.Around = async (step, _, operation) =>
        {
            await operation();
            if (step == "write island")
            {
                throw new IOException("The answer was lost.");
            }
        };
        var id = await cluster.Submit(Samples.Short());
        await Wait.Until("an island to be stored", () => cluster.Storage.RowsOf(id).Contains("island"));

        await cluster.Client.Delete(id);

        Assert.Empty(cluster.Storage.RowsOf(id));
    }

    [Fact]
    public async Task A_silo_that_holds_a_job_reads_it_again_once_it_is_extended()
    {
        await using var cluster = await MemoryCluster.Start(1, _ => MemoryCluster.Brisk with { IsEmbedded = true });
        await cluster.Grains.JobSource("job").Put(Samples.Short());
        var cache = cluster.Silos[0].ServiceProvider.GetRequiredService<JobCache>();
        var first = new JobTicket("job", 1, new JobRevision(Guid.NewGuid(), []));
        var extended = new JobTicket("job", 2, new JobRevision(Guid.NewGuid(), ["stop.evaluations=9000"]));

        Assert.Equal(4003, (await cache.Get(first)).Spec.Stop.Evaluations);
        Assert.Equal(9000, (await cache.Get(extended)).Spec.Stop.Evaluations);
    }

    [Fact]
    public async Task State_in_a_newer_format_is_refused_and_left_alone()
    {
        await using var cluster = await MemoryCluster.Start(1);
        var storage = cluster.Silos[0].ServiceProvider.GetRequiredService<IGrainStorage>();
        var newer = new Stored<JobRecord> { Format = Durable<JobRecord>.Format + 1 };
        await storage.WriteStateAsync("job", cluster.Grains.Job("newer").GetGrainId(), new GrainState<Stored<JobRecord>>(newer));

        var refusal = await Assert.ThrowsAsync<JobException>(() => cluster.Client.Status("newer"));
        await Assert.ThrowsAsync<JobException>(() => cluster.Client.Submit("newer", Samples.Short()));
        await Assert.ThrowsAsync<JobException>(() => cluster.Client.Delete("newer"));

        Assert.Equal(JobError.Faulted, refusal.Error);
        Assert.Contains("Upgrade OptCluster", refusal.Message);
        Assert.Equal("job", Assert.Single(cluster.Storage.RowsOf("newer")));
        Assert.Equal(1, cluster.Storage.Writes[("job", "newer")]);
    }
}
