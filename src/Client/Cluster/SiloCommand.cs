using System.CommandLine;
using OptCluster.Client.Shell;
using OptCluster.Silo;
using OptCluster.Silo.Settings;

namespace OptCluster.Client.Cluster;

internal sealed class SiloCommand : ConsoleCommand
{
    private readonly SiloFlags flags;

    public SiloCommand()
        : base(
            "silo",
            ClusterSilo.Purpose,
            "silo --db postgres://optcluster@localhost/optcluster",
            "silo --port 11112 --gateway-port 30001 --threads 4 --allow-code",
            "silo --advertise 10.0.0.5 --certs certs --health-port 8080") => flags = new SiloFlags(this);

    protected override async Task<ExitCode> Run(ParseResult arguments, CancellationToken interruption)
    {
        await ClusterSilo.Run(flags.Read(arguments), interruption);
        return ExitCode.Done;
    }
}
