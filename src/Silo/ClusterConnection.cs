using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OptCluster.Silo.Security;
using OptCluster.Silo.Settings;
using OptCluster.Silo.Storage;
using Orleans.Configuration;

namespace OptCluster.Silo;

/// <summary>An Orleans client. It finds the silos in the database, and keeps finding them as they come and go.</summary>
internal sealed class ClusterConnection : IAsyncDisposable
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(0.5);

    private readonly ClusterAccess access;
    private readonly PostgresDatabase database;
    private readonly IHost host;

    private ClusterConnection(ClusterAccess access)
    {
        this.access = access;
        database = new PostgresDatabase(access.Database);
        var builder = Hosts.New("optcluster");
        builder.Logging.KeepQuiet();
        builder.UseOrleansClient(Configure);
        host = builder.Build();
    }

    public IClusterClient Client => host.Services.GetRequiredService<IClusterClient>();

    /// <exception cref="UnreachableException">The database or the silos do not answer, or refuse this client.</exception>
    public static async Task<ClusterConnection> Open(ClusterAccess access, CancellationToken cancellation)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(access.Patience);
        var connection = new ClusterConnection(access);
        try
        {
            await connection.Connect(deadline.Token);
            return connection;
        }
        catch
        {
            connection.Release();
            cancellation.ThrowIfCancellationRequested();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await host.StopAsync();
        Release();
    }

    private void Configure(IClientBuilder client)
    {
        client.UseAdoNetClustering(table => (table.Invariant, table.DataSource) = (PostgresDatabase.Invariant, database.Source))
            .Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = TimeSpan.FromSeconds(2))
            .UseConnectionRetryFilter(async (_, deadline) =>
            {
                await Task.Delay(RetryPause, deadline);
                return true;
            });
        if (access.Certificates is { } certificates)
        {
            client.UseTls(new MutualTls(certificates, CertificateFolder.Client).Configure);
        }

        if (TelemetryExport.Traces)
        {
            client.AddActivityPropagation();
        }
    }

    private async Task Connect(CancellationToken deadline)
    {
        var obstacle = $"The database at {access.Database} does not answer. Check that it is running, and check --db.";
        try
        {
            while (!await database.HoldsACluster(deadline).WaitAsync(deadline))
            {
                obstacle = $"No silo has ever joined the database at {access.Database}. Start one with 'optcluster silo', or check --db.";
                await Task.Delay(RetryPause, deadline);
            }

            obstacle = $"No silo of the cluster at {access.Database} accepts this console. Check that one is running and can be reached from here, and "
                + (access.Certificates is null ? "pass --certs if the silos use TLS." : "that the silos use TLS with the same authority as --certs.");
            await host.StartAsync(deadline).WaitAsync(deadline);
        }
        catch (Exception) when (deadline.IsCancellationRequested)
        {
            throw new UnreachableException(obstacle);
        }
    }

    private void Release()
    {
        host.Dispose();
        database.Dispose();
    }
}
