using System.CommandLine;
using OptCluster.Silo.Storage;

namespace OptCluster.Silo.Settings;

/// <summary>How a silo or a console reaches a cluster.</summary>
/// <param name="Certificates">The folder of certificates for mutual TLS; null for none.</param>
internal sealed record ClusterAccess(DatabaseAddress Database, string? Certificates)
{
    /// <summary>
    /// Long enough for a silo that was started a moment ago, and short enough for a command to end within 15 s.
    /// </summary>
    public const int DefaultSeconds = 10;

    /// <summary>How long a console tries to connect. A silo waits for its database for ever.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(DefaultSeconds);
}

/// <summary>The flags of every command that reaches a cluster.</summary>
internal sealed class ClusterFlags
{
    private const int SecondsInADay = 86_400;

    private readonly Flag database =
        new("--db", "DATABASE", "The cluster's PostgreSQL database, as a postgres:// URL or an Npgsql connection string.");

    private readonly Flag certificates = new("--certs", "DIR", "Use mutual TLS, with the files that 'optcluster certs' wrote.");
    private readonly Flag patience = new("--connect-timeout", "SECONDS", "How long to try to reach the cluster. Default: 10.");

    public ClusterFlags(Command command, bool isForConsole = true)
    {
        command.Options.Add(database.Option);
        command.Options.Add(certificates.Option);
        if (isForConsole)
        {
            command.Options.Add(patience.Option);
        }
    }

    public bool HasDatabase(ParseResult given) => database.Text(given) is not null;

    public ClusterAccess Read(ParseResult given)
    {
        if (database.Text(given) is not { } address)
        {
            throw new InputException(
                "No cluster is named. Pass --db postgres://USER:PASSWORD@HOST/DATABASE, or set OPTCLUSTER_DB.");
        }

        return new ClusterAccess(DatabaseAddress.Parse(address), certificates.Text(given))
        {
            Patience = TimeSpan.FromSeconds(patience.Number(given, 1, SecondsInADay) ?? ClusterAccess.DefaultSeconds),
        };
    }
}
