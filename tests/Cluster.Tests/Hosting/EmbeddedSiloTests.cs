using Microsoft.Extensions.DependencyInjection;
using OptCluster.Silo;
using OptCluster.Silo.Storage;
using Orleans.Storage;

namespace OptCluster.Tests.Hosting;

public sealed class EmbeddedSiloTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    private string StatePath => folder.PathOf(EmbeddedSilo.StateFile);

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task State_is_versioned_has_one_owner_and_outlives_the_silo_in_one_file()
    {
        var grain = GrainId.Create("test", "kept");
        await using (var silo = await Start())
        {
            await GrainStorageContract.Check(silo.Services);
            var storage = silo.Services.GetRequiredService<IGrainStorage>();
            await storage.WriteStateAsync("state", grain, new GrainState<List<string>>(["kept"]));
            Assert.Contains("in use by another run", (await Assert.ThrowsAsync<InputException>(Start)).Message);
        }

        Assert.Equal([StatePath], Directory.GetFiles(folder.Root));
        await using var again = await Start();
        var state = new GrainState<List<string>>([]);
        await again.Services.GetRequiredService<IGrainStorage>().ReadStateAsync("state", grain, state);
        Assert.Equal(["kept"], state.State);
    }

    [Theory]
    [InlineData("overwritten")]
    [InlineData("truncated")]
    [InlineData("zeroed")]
    public async Task A_damaged_database_is_named(string damage)
    {
        await Create("SELECT 1");
        var bytes = File.ReadAllBytes(StatePath);
        File.WriteAllBytes(StatePath, damage switch
        {
            "overwritten" => "a text file, and long enough to be taken for a header"u8.ToArray(),
            "truncated" => bytes[..(bytes.Length / 2)],
            _ => [.. bytes[..^4096], .. new byte[4096]],
        });

        Assert.StartsWith($"{StatePath} is damaged", (await Assert.ThrowsAsync<InputException>(Start)).Message);
    }

    [Fact]
    public async Task A_newer_database_is_refused()
    {
        await Create("INSERT INTO optcluster_schema VALUES (999)");

        Assert.Contains("newer OptCluster: its schema is version 999", (await Assert.ThrowsAsync<InputException>(Start)).Message);
    }

    private Task<EmbeddedSilo> Start() => EmbeddedSilo.Start(folder.Root, threads: 1, slots: 1, CancellationToken.None);

    private async Task Create(string statement)
    {
        using var database = new SqliteDatabase(StatePath);
        await database.Prepare(CancellationToken.None);
        await using var connection = await database.OpenConnectionAsync();
        await connection.Execute(statement, CancellationToken.None);
    }
}
