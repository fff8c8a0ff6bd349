using System.CommandLine;
using OptCluster.Silo.Storage;

namespace OptCluster.Silo.Settings;

/// <summary>How a silo or a console reaches a cluster.</summary>
/// <param name="Certificates">The folder of certificates for mutual TLS; null for none.</param>
internal sealed record ClusterAccess(DatabaseAddress Database, string? Certificates);

/// <summary>The flags of every command that reaches a cluster.</summary>
internal sealed class ClusterFlags
{
    private readonly Flag database = new("--db", "DATABASE", "The cluster's PostgreSQL database, as a postgres:// URL or an Npgsql connection string.");
    private readonly Flag certificates = new("--certs", "DIR", "Use mutual TLS, with the files that 'optcluster certs' wrote.");

    public ClusterFlags(Command command)
    {
        command.Options.Add(database.Option);
        command.Options.Add(certificates.Option);
    }

    public bool NameACluster(ParseResult given) => database.Text(given) is not null;

    public ClusterAccess Read(ParseResult given) => new(
        DatabaseAddress.Parse(database.Text(given)
            ?? throw new InputException("No cluster is named. Pass --db postgres://USER:PASSWORD@HOST/DATABASE, or set OPTCLUSTER_DB.")),
        certificates.Text(given));
}
