using System.CommandLine;
using System.Net;
using Microsoft.Extensions.Logging;
using OptCluster.Silo.Logging;
using OptCluster.Silo.Network;

namespace OptCluster.Silo.Settings;

/// <summary>A clustered silo's checked settings.</summary>
internal sealed record SiloSettings(ClusterAccess Access, IPAddress Advertised, IPAddress Listening)
{
    public required int Port { get; init; }

    public required int GatewayPort { get; init; }

    public required int? HealthPort { get; init; }

    public required int Threads { get; init; }

    public required int Slots { get; init; }

    public required bool AllowCode { get; init; }

    public required LogLevel LogLevel { get; init; }
}

/// <summary>
/// The one definition of a silo's flags and variables, for <c>optcluster silo</c> and for this project run by itself.
/// </summary>
internal sealed class SiloFlags
{
    private const int DefaultPort = 11111;
    private const int DefaultGatewayPort = 30000;
    private const int MostThreadsOrSlots = 4_096;

    private readonly ClusterFlags cluster;
    private readonly Flag port = new("--port", "N", "The port for other silos; 0 takes a free one. Default: 11111.");
    private readonly Flag gatewayPort = new("--gateway-port", "N", "The port for consoles; 0 takes a free one. Default: 30000.");
    private readonly Flag advertise =
        new("--advertise", "IP", "Where others reach this silo: an address, a host name or 'auto'. Default: 127.0.0.1.");

    private readonly Flag listen = new("--listen", "IP", "The address to listen on, where it is not the advertised one.");
    private readonly Flag healthPort = new("--health-port", "N", "Serve /health/live and /health/ready on this port.");
    private readonly Flag threads = new("--threads", "N", "Threads for computation. Default: one a processor.");
    private readonly Flag slots = new("--slots", "N", "Programs to run at once. Default: one a processor.");
    private readonly Flag allowCode =
        new("--allow-code", null, "Run the programs and plugins of submitted jobs, with this silo's rights.");

    private readonly Flag insecure = new("--insecure", null, "Listen beyond loopback without TLS.");
    private readonly Flag logLevel =
        new("--log-level", "LEVEL", "trace, debug, information, warning, error or none. Default: information.");

    public SiloFlags(Command command)
    {
        cluster = new ClusterFlags(command, isForConsole: false);
        Flag[] flags = [port, gatewayPort, advertise, listen, healthPort, threads, slots, allowCode, insecure, logLevel];
        foreach (var flag in flags)
        {
            command.Options.Add(flag.Option);
        }
    }

    public SiloSettings Read(ParseResult given)
    {
        var advertised = ReadAdvertised(given);
        var settings = new SiloSettings(cluster.Read(given), advertised, ReadListening(given) ?? advertised)
        {
            Port = port.Number(given, 0, IPEndPoint.MaxPort) ?? DefaultPort,
            GatewayPort = gatewayPort.Number(given, 0, IPEndPoint.MaxPort) ?? DefaultGatewayPort,
            HealthPort = healthPort.Number(given, 1, IPEndPoint.MaxPort),
            Threads = threads.Number(given, 1, MostThreadsOrSlots) ?? Environment.ProcessorCount,
            Slots = slots.Number(given, 1, MostThreadsOrSlots) ?? Environment.ProcessorCount,
            AllowCode = allowCode.IsOn(given),
            LogLevel = ReadLogLevel(given),
        };
        if (!insecure.IsOn(given) && settings.Access.Certificates is null && !IPAddress.IsLoopback(settings.Listening))
        {
            throw new InputException(
                $"A silo that listens on {settings.Listening} needs mutual TLS. "
                + "Run 'optcluster certs DIR' and pass --certs DIR, "
                + "or pass --insecure on a network where you trust every machine.");
        }

        return settings;
    }

    private IPAddress ReadAdvertised(ParseResult given)
    {
        if (advertise.Text(given) is not { } text)
        {
            return IPAddress.Loopback;
        }

        return Addresses.Resolve(text)
            ?? throw advertise.Mistake(given, "one address of this machine, a host name that has one, or 'auto'");
    }

    private IPAddress? ReadListening(ParseResult given)
    {
        if (listen.Text(given) is not { } text)
        {
            return null;
        }

        return Addresses.Parse(text) ?? throw listen.Mistake(given, "an address of this machine, or 0.0.0.0 for all of them");
    }

    private LogLevel ReadLogLevel(ParseResult given)
    {
        if (logLevel.Text(given) is not { } name)
        {
            return LogLevel.Information;
        }

        return Logs.LevelNamed(name) ?? throw logLevel.Mistake(given, "trace, debug, information, warning, error or none");
    }
}
