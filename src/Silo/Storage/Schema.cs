using System.Data.Common;
using System.Globalization;

namespace OptCluster.Silo.Storage;

/// <summary>
/// The tables of one kind of database, as scripts named <c>NNN-topic.sql</c>. A database's version is the number of
/// scripts applied to it, so a released script is never edited: a change is a new script.
/// </summary>
internal sealed class Schema
{
    private readonly string[] scripts;
    private readonly string? lockStatement;

    private Schema(string folder, string? lockStatement)
    {
        this.lockStatement = lockStatement;
        var prefix = $"{typeof(Schema).Namespace}.{folder}.";
        scripts = [.. typeof(Schema).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(prefix, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)];
    }

    /// <summary>SQLite needs no lock, since its transactions are exclusive.</summary>
    public static Schema Sqlite { get; } = new("Sqlite", lockStatement: null);

    public static Schema Postgres { get; } = new("Postgres", "SELECT pg_advisory_xact_lock(hashtext('optcluster schema'))");

    public int Version => scripts.Length;

    public static async Task<int> VersionOf(DbConnection connection, CancellationToken cancellation)
    {
        var version = await connection.Scalar("SELECT coalesce(max(version), 0) FROM optcluster_schema", cancellation);
        return Convert.ToInt32(version, CultureInfo.InvariantCulture);
    }

    /// <summary>Applies the missing scripts, all or none. Any number of processes may do so at once.</summary>
    public async Task Upgrade(DbConnection connection, string databaseName, CancellationToken cancellation)
    {
        await using var transaction = await connection.BeginTransactionAsync(cancellation);
        if (lockStatement is not null)
        {
            await connection.Execute(lockStatement, cancellation);
        }

        await connection.Execute("CREATE TABLE IF NOT EXISTS optcluster_schema (version integer PRIMARY KEY)", cancellation);
        var found = await VersionOf(connection, cancellation);
        RefuseNewer(found, databaseName);
        for (var applied = found; applied < Version; applied++)
        {
            await connection.Execute(Read(scripts[applied]), cancellation);
            var recordVersion = FormattableString.Invariant($"INSERT INTO optcluster_schema VALUES ({applied + 1})");
            await connection.Execute(recordVersion, cancellation);
        }

        await transaction.CommitAsync(cancellation);
    }

    public void RefuseNewer(int found, string databaseName)
    {
        if (found > Version)
        {
            throw new InputException(string.Create(
                CultureInfo.InvariantCulture,
                $"{databaseName} was written by a newer OptCluster: "
                + $"its schema is version {found}, and this one knows {Version}. Upgrade OptCluster."));
        }
    }

    private static string Read(string script)
    {
        var stream = typeof(Schema).Assembly.GetManifestResourceStream(script) ?? throw new FileNotFoundException(script);
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }
}
