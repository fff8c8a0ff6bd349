using System.CommandLine;
using OptCluster.Client.Shell;
using OptCluster.Silo.Security;

namespace OptCluster.Client.Cluster;

internal sealed class CertsCommand : ConsoleCommand
{
    private readonly Argument<string> folder = new("DIR")
    {
        Description = "The folder for the files.",
        DefaultValueFactory = _ => "certs",
    };

    private readonly Option<bool> renew = new("--renew")
    {
        Description = "Replace the silos' and the consoles' certificates. The authority stays.",
    };

    public CertsCommand()
        : base(
            "certs",
            "Make a cluster's certificate authority and certificates, for mutual TLS. Those that exist are kept.",
            "certs",
            "certs certs --renew")
    {
        Arguments.Add(folder);
        Accept(renew);
    }

    protected override Task<ExitCode> Run(ParseResult arguments, CancellationToken interruption)
    {
        var path = arguments.GetRequiredValue(folder);
        var made = Authority.Fill(new CertificateFolder(path), arguments.GetValue(renew), DateTimeOffset.UtcNow);
        var files = string.Join(", ", made.Select(holder => $"{holder}.crt, {holder}.key"));
        Terminal.Print(made.Count == 0
            ? $"{Terminal.AsArgument(path)} has its certificates already."
            : $"Wrote {files} to {Terminal.AsArgument(path)}");
        Terminal.Note(
            "Give silos ca.crt and silo.*, and consoles ca.crt and client.*; name their folder with --certs. "
            + "Only a renewal needs ca.key.");
        return Task.FromResult(ExitCode.Done);
    }
}
