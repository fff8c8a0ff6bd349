using Microsoft.Extensions.DependencyInjection;
using OptCluster.Grains;
using OptCluster.Grains.Coordinator;
using OptCluster.Grains.Storage;
using Orleans.Storage;

namespace OptCluster.Tests.Jobs;

public sealed class StoredStateTests
{
    [Fact]
    public async Task A_retired_island_is_erased()
    {
        // Its surveyor is retired once it has found the groups.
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
