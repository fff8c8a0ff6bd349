using System.Data;
using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace OptCluster.Silo.Storage;

/// <summary>The file that holds a local run's state.</summary>
internal sealed class SqliteDatabase(string path) : DbDataSource
{
    /// <summary>Orleans' name for this kind of database.</summary>
    public const string Invariant = "System.Data.SQLite";

    private const int Corrupt = 11;
    private const int NotADatabase = 26;

    public override string ConnectionString { get; } = new SqliteConnectionStringBuilder { DataSource = path }.ConnectionString;

    /// <summary>Creates the file, or checks it and brings its schema up to date.</summary>
    public async Task Prepare(CancellationToken cancellation)
    {
        try
        {
            await using var connection = await OpenConnectionAsync(cancellation);
            if (await connection.Scalar("PRAGMA quick_check(1)", cancellation) is not "ok")
            {
                throw Damaged();
            }

            await connection.Execute("PRAGMA journal_mode = WAL", cancellation);
            await Schema.Sqlite.Upgrade(connection, path, cancellation);
        }
        catch (SqliteException error)
        {
            if (error.SqliteErrorCode is Corrupt or NotADatabase)
            {
                throw Damaged();
            }

            throw new InputException(
                $"{path} cannot hold the run's state. {error.Message} Check the folder's permissions and free space.");
        }
    }

    protected override DbConnection CreateDbConnection()
    {
        var connection = new SqliteConnection(ConnectionString);
        connection.StateChange += (_, change) =>
        {
            if (change.CurrentState == ConnectionState.Open)
            {
                // SQLite's own wait for another writer starts at 1 ms; without it the driver sleeps 150 ms at a time.
                using var command = connection.CreateCommand();
                command.CommandText = "PRAGMA busy_timeout = 30000";
                command.ExecuteNonQuery();
            }
        };
        return connection;
    }

    protected override void Dispose(bool disposing)
    {
        // Closing the last connection folds the write-ahead log into the file, so that the file alone is the whole run.
        using var connection = new SqliteConnection(ConnectionString);
        SqliteConnection.ClearPool(connection);
        base.Dispose(disposing);
    }

    private InputException Damaged() =>
        new($"{path} is damaged, or is not a run's state. Restore it from a copy, or run the job again in another folder.");
}
