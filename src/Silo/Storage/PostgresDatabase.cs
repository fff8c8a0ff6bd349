using System.Net.Sockets;
using Microsoft.Extensions.Logging;
using Npgsql;
using OptCluster.Silo.Network;

namespace OptCluster.Silo.Storage;

/// <summary>The database that holds a cluster's membership, reminders and state.</summary>
internal sealed partial class PostgresDatabase(DatabaseAddress address) : IDisposable
{
    /// <summary>Orleans' name for this kind of database.</summary>
    public const string Invariant = "Npgsql";

    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(0.5);

    public NpgsqlDataSource Source { get; } = NpgsqlDataSource.Create(address.ConnectionString);

    private string Name => $"The database at {address}";

    /// <summary>For a silo: waits for as long as the server is not up, then brings the schema up to date.</summary>
    public async Task Prepare(ILogger log, CancellationToken cancellation)
    {
        string? reported = null;
        while (true)
        {
            try
            {
                await using var connection = await Source.OpenConnectionAsync(cancellation);
                await Schema.Postgres.Upgrade(connection, Name, cancellation);
                return;
            }
            catch (Exception error) when (error is NpgsqlException { IsTransient: true } or SocketException or TimeoutException)
            {
                var cause = Cause(error);
                if (cause != reported)
                {
                    reported = cause;
                    LogWaiting(log, address, cause);
                }

                await Task.Delay(RetryPause, cancellation);
            }
            catch (Exception error) when (IsFailure(error))
            {
                throw Unusable(error);
            }
        }
    }

    /// <summary>For a console, which changes no schema: whether a silo has ever started here.</summary>
    public async Task<bool> HoldsACluster(CancellationToken cancellation)
    {
        try
        {
            await using var connection = await Source.OpenConnectionAsync(cancellation);
            Schema.Postgres.RefuseNewer(await Schema.VersionOf(connection, cancellation), Name);
            return true;
        }
        catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.UndefinedTable)
        {
            return false;
        }
        catch (Exception error) when (IsFailure(error))
        {
            throw Unusable(error);
        }
    }

    public async Task<bool> Answers(TimeSpan patience)
    {
        try
        {
            return await HoldsACluster(CancellationToken.None).WaitAsync(patience);
        }
        catch (Exception error) when (error is CannotConnectException or InputException or TimeoutException)
        {
            return false;
        }
    }

    public void Dispose() => Source.Dispose();

    private static bool IsFailure(Exception error) =>
        error is NpgsqlException or SocketException or TimeoutException or IOException;

    private static string Cause(Exception error)
    {
        var message = error is PostgresException refusal ? refusal.MessageText : error.GetBaseException().Message;
        return message.TrimEnd('.');
    }

    [LoggerMessage(LogLevel.Warning, "Waiting for the database at {Address}: {Cause}")]
    private static partial void LogWaiting(ILogger log, DatabaseAddress address, string cause);

    private CannotConnectException Unusable(Exception error) =>
        new($"{Name} cannot be used: {Cause(error)}. Check that it is running, and check --db.");
}
