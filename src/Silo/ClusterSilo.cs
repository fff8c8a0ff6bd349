using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OptCluster.Grains;
using OptCluster.Silo.Logging;
using OptCluster.Silo.Network;
using OptCluster.Silo.Security;
using OptCluster.Silo.Settings;
using OptCluster.Silo.Storage;
using Orleans.Configuration;

namespace OptCluster.Silo;

/// <summary>A member of a cluster on PostgreSQL, from waiting for the database to handing its work over.</summary>
internal sealed partial class ClusterSilo
{
    public const string Purpose = "Join a cluster and work for it. Ctrl+C or SIGTERM hands the work over and leaves.";

    /// <summary>Within the 30 s that an orchestrator usually gives.</summary>
    private static readonly TimeSpan LeavingTime = TimeSpan.FromSeconds(25);

    private static readonly TimeSpan ReadinessTime = TimeSpan.FromSeconds(2);

    private readonly Eviction eviction = new();
    private readonly PostgresDatabase database;
    private readonly IHost host;
    private readonly ILogger log;
    private volatile string? notReadyReason = "waiting for the database";

    private ClusterSilo(SiloSettings settings, PostgresDatabase database)
    {
        this.database = database;
        var builder = Hosts.New("optcluster-silo");
        builder.Logging.Print(settings.LogLevel);
        builder.Services.AddSingleton<IFatalErrorHandler>(eviction);
        builder.UseOrleans(silo => Configure(silo, settings));
        host = builder.Build();
        log = host.Services.GetRequiredService<ILogger<ClusterSilo>>();
    }

    /// <summary>Serves until asked to stop.</summary>
    /// <exception cref="CannotConnectException">It could not join, or was declared dead. The process must then end.</exception>
    public static async Task Run(SiloSettings settings, CancellationToken stop)
    {
        using var port = PortClaim.Take(settings.Listening, settings.Port, "--port");
        using var gatewayPort = PortClaim.Take(settings.Listening, settings.GatewayPort, "--gateway-port");
        using var database = new PostgresDatabase(settings.Access.Database);
        settings = settings with { Port = port.EndPoint.Port, GatewayPort = gatewayPort.EndPoint.Port };
        var silo = new ClusterSilo(settings, database);
        using var health = settings.HealthPort is { } healthPort
            ? new HealthEndpoint(new IPEndPoint(settings.Listening, healthPort), silo.WhyNotReady)
            : null;

        // An evicted silo is not stopped in good order: its work is already elsewhere, and it has no right to store anything.
        var firstToEnd = await Task.WhenAny(silo.Serve(settings, stop), silo.eviction.Failure);
        await firstToEnd;
    }

    // Probes are answered by the thread pool, which computation never uses.
    // So a silo that misses four in a row is not merely busy.
    private static void DetectFailuresQuickly(ClusterMembershipOptions membership)
    {
        membership.MinProbeTimeout = TimeSpan.FromSeconds(1);
        membership.ProbeTimeout = TimeSpan.FromSeconds(1);
        membership.MaxProbeTimeout = TimeSpan.FromSeconds(2);
        membership.NumMissedProbesLimit = 4;
        membership.NumVotesForDeathDeclaration = 2;
        membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(2);
        membership.TableRefreshTimeout = TimeSpan.FromSeconds(2);
        membership.MaxJoinAttemptTime = TimeSpan.FromMinutes(1);
    }

    [LoggerMessage(
        LogLevel.Information,
        "Silo {Address} is ready: gateway port {GatewayPort}, {Threads} threads, {Slots} slots, TLS {Tls}, code {Code}")]
    private static partial void LogReady(
        ILogger log,
        IPEndPoint address,
        int gatewayPort,
        int threads,
        int slots,
        string tls,
        string code);

    [LoggerMessage(LogLevel.Warning, "Without TLS, whoever can reach {Address} can read, submit and delete jobs")]
    private static partial void LogInsecure(ILogger log, IPAddress address);

    [LoggerMessage(LogLevel.Information, "Handing work over and leaving the cluster")]
    private static partial void LogLeaving(ILogger log);

    private void Configure(ISiloBuilder silo, SiloSettings settings)
    {
        var grains = new GrainOptions { Threads = settings.Threads, Slots = settings.Slots, AllowCode = settings.AllowCode };
        silo.RunJobs(grains, database.Source, PostgresDatabase.Invariant)
            .UseAdoNetClustering(table =>
            {
                table.Invariant = PostgresDatabase.Invariant;
                table.DataSource = database.Source;
            })
            .UseAdoNetReminderService(table =>
            {
                table.Invariant = PostgresDatabase.Invariant;
                table.DataSource = database.Source;
            })
            .Configure<ClusterMembershipOptions>(DetectFailuresQuickly)
            .Configure<EndpointOptions>(endpoints =>
            {
                endpoints.AdvertisedIPAddress = settings.Advertised;
                endpoints.SiloPort = settings.Port;
                endpoints.GatewayPort = settings.GatewayPort;
                endpoints.SiloListeningEndpoint = new IPEndPoint(settings.Listening, settings.Port);
                endpoints.GatewayListeningEndpoint = new IPEndPoint(settings.Listening, settings.GatewayPort);
            });
        if (settings.Access.Certificates is { } certificates)
        {
            silo.UseTls(new MutualTls(certificates, CertificateFolder.Silo).Configure);
        }
    }

    private async Task Serve(SiloSettings settings, CancellationToken stop)
    {
        using var owned = host;
        try
        {
            await database.Prepare(log, stop);
            await Join(stop);
            Announce(settings);
            await Task.Delay(Timeout.Infinite, stop);
        }
        catch (Exception) when (stop.IsCancellationRequested)
        {
            notReadyReason = "leaving the cluster";
            LogLeaving(log);
            using var deadline = new CancellationTokenSource(LeavingTime);
            await host.StopAsync(deadline.Token);
        }
    }

    private async Task Join(CancellationToken stop)
    {
        notReadyReason = "joining the cluster";
        try
        {
            await host.StartAsync(stop);
            notReadyReason = null;
        }
        catch (Exception error) when (!stop.IsCancellationRequested)
        {
            var cause = error.GetBaseException().Message.TrimEnd('.');
            throw new CannotConnectException(
                $"The silo could not join the cluster: {cause}. "
                + "All silos must reach the database and each other's --advertise address, "
                + "and have certificates from one authority, or none.");
        }
    }

    private void Announce(SiloSettings settings)
    {
        var address = new IPEndPoint(settings.Advertised, settings.Port);
        var usesTls = settings.Access.Certificates is not null;
        var tls = usesTls ? "on" : "off";
        var code = settings.AllowCode ? "allowed" : "refused";
        LogReady(log, address, settings.GatewayPort, settings.Threads, settings.Slots, tls, code);
        if (!usesTls && !IPAddress.IsLoopback(settings.Listening))
        {
            LogInsecure(log, settings.Listening);
        }
    }

    private async Task<string?> WhyNotReady()
    {
        if (notReadyReason is { } reason)
        {
            return reason;
        }

        return await database.Answers(ReadinessTime) ? null : "the database does not answer";
    }
}
