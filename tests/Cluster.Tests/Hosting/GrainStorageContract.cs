using Microsoft.Extensions.DependencyInjection;
using Orleans.Storage;

namespace OptCluster.Tests.Hosting;

/// <summary>What grains rely on from either database, checked through Orleans' own provider.</summary>
internal static class GrainStorageContract
{
    public static async Task Check(IServiceProvider silo)
    {
        var storage = silo.GetRequiredService<IGrainStorage>();
        var grain = GrainId.Create("contract", "it's a key");
        async Task<GrainState<List<string>>> Read(GrainId id, string name = "state")
        {
            var state = new GrainState<List<string>>([]);
            await storage.ReadStateAsync(name, id, state);
            return state;
        }

        Task Write(GrainState<List<string>> state, string value)
        {
            state.State = [value];
            return storage.WriteStateAsync("state", grain, state);
        }

        var (first, rival) = (await Read(grain), await Read(grain));
        Assert.False(first.RecordExists);
        await Write(first, "created");
        await Assert.ThrowsAsync<InconsistentStateException>(() => Write(rival, "created twice"));

        var stale = await Read(grain);
        await Write(first, "replaced");
        await Assert.ThrowsAsync<InconsistentStateException>(() => Write(stale, "lost update"));
        await Assert.ThrowsAsync<InconsistentStateException>(() => storage.ClearStateAsync("state", grain, stale));
        Assert.Equal(["replaced"], (await Read(grain)).State);
        Assert.False((await Read(grain, "other")).RecordExists);
        Assert.False((await Read(GrainId.Create("contract", "another key"))).RecordExists);

        var racers = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => Read(grain)));
        var outcomes = await Task.WhenAll(
            racers.Select(racer => Task.Run(async () => await Record.ExceptionAsync(() => Write(racer, "raced")))));
        Assert.Single(outcomes, outcome => outcome is null);

        var (last, late) = (await Read(grain), await Read(grain));
        await storage.ClearStateAsync("state", grain, last);
        await Assert.ThrowsAsync<InconsistentStateException>(() => Write(late, "back from the dead"));
        Assert.False((await Read(grain)).RecordExists);
        await Write(last, "created again");
        Assert.Equal(["created again"], (await Read(grain)).State);
    }
}
