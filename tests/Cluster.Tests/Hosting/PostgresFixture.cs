using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Hosting;

/// <summary>
/// One server for all the tests on PostgreSQL, started by the first that asks. They run one at a time, and with nothing
/// beside them.
/// </summary>
[CollectionDefinition(Name, DisableParallelization = true)]
public sealed class PostgresFixture : ICollectionFixture<PostgresFixture>, IAsyncDisposable
{
    public const string Name = "PostgreSQL";

    private ThrowawayPostgres server;

    /// <summary>
    /// The running server. Without PostgreSQL the test is skipped, or fails if OPTCLUSTER_REQUIRE_POSTGRES is set.
    /// </summary>
    internal async Task<ThrowawayPostgres> Server()
    {
        var required = !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("OPTCLUSTER_REQUIRE_POSTGRES"));
        Assert.SkipUnless(ThrowawayPostgres.IsInstalled || required, ThrowawayPostgres.Missing);
        server ??= await ThrowawayPostgres.Create();
        await server.Start();
        return server;
    }

    internal async Task<string> NewDatabase() => await (await Server()).NewDatabase();

    internal async Task<LocalCluster> NewCluster() => new(await NewDatabase());

    public ValueTask DisposeAsync() => server?.DisposeAsync() ?? ValueTask.CompletedTask;
}
