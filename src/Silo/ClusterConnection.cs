using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OptCluster.Silo.Logging;
using OptCluster.Silo.Network;
using OptCluster.Silo.Security;
using OptCluster.Silo.Settings;
using OptCluster.Silo.Storage;
using Orleans.Configuration;

namespace OptCluster.Silo;

/// <summary>An Orleans client. It finds the silos in the database, and keeps finding them as they come and go.</summary>
internal sealed class ClusterConnection : IAsyncDisposable
{
    private const int LeastTries = 3;

    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan HandshakeTime = TimeSpan.FromSeconds(3);

    /// <summary>The wait beyond the connect time-out, for a silo that accepts the connection and then falls silent.</summary>
    private static readonly TimeSpan LongestOvertime = TimeSpan.FromSeconds(30);

    private readonly Stopwatch connecting = Stopwatch.StartNew();
    private readonly ClusterAccess access;
    private readonly PostgresDatabase database;
    private readonly IHost host;
    private int failures;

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

    /// <exception cref="CannotConnectException">The database or the silos do not answer, or refuse this client.</exception>
    public static async Task<ClusterConnection> Open(ClusterAccess access, CancellationToken cancellation)
    {
        var connection = new ClusterConnection(access);
        try
        {
            await connection.FindCluster(cancellation);
            await connection.ReachASilo(cancellation);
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
        client
            .UseAdoNetClustering(table =>
            {
                table.Invariant = PostgresDatabase.Invariant;
                table.DataSource = database.Source;
            })
            .Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = TimeSpan.FromSeconds(2))
            .Configure<ConnectionOptions>(connections => connections.OpenConnectionTimeout = HandshakeTime)
            .UseConnectionRetryFilter((_, cancellation) => MayTryAgain(cancellation));
        if (access.Certificates is { } certificates)
        {
            client.UseTls(new MutualTls(certificates, CertificateFolder.Client).Configure);
        }

        if (TelemetryExport.Traces)
        {
            client.AddActivityPropagation();
        }
    }

    private async Task FindCluster(CancellationToken cancellation)
    {
        try
        {
            while (!await database.HoldsACluster(cancellation).WaitAsync(access.Patience, cancellation))
            {
                if (!await MayTryAgain(cancellation))
                {
                    throw new CannotConnectException(
                        $"No silo has ever joined the database at {access.Database}. "
                        + "Start one with 'optcluster silo', or check --db.");
                }
            }
        }
        catch (TimeoutException)
        {
            throw new CannotConnectException(
                $"The database at {access.Database} does not answer. Check that it is running, and check --db.");
        }
    }

    private async Task ReachASilo(CancellationToken cancellation)
    {
        try
        {
            await host.StartAsync(cancellation).WaitAsync(access.Patience + LongestOvertime, cancellation);
        }
        catch (Exception) when (!cancellation.IsCancellationRequested)
        {
            var tlsAdvice = access.Certificates is null
                ? "pass --certs if the silos use TLS."
                : "that the silos use TLS with the same authority as --certs.";
            throw new CannotConnectException(
                $"No silo of the cluster at {access.Database} accepts this console. "
                + $"Check that one is running and can be reached from here, and {tlsAdvice}");
        }
    }

    // A few tries are made even after the time-out, since on a busy machine starting up may have taken all of that time.
    private async Task<bool> MayTryAgain(CancellationToken cancellation)
    {
        await Task.Delay(RetryPause, cancellation);
        failures++;
        return failures < LeastTries || connecting.Elapsed < access.Patience;
    }

    private void Release()
    {
        host.Dispose();
        database.Dispose();
    }
}
