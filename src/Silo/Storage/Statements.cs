using System.Data.Common;

namespace OptCluster.Silo.Storage;

/// <summary>Runs fixed statements, which take no parameters.</summary>
internal static class Statements
{
    public static async Task Execute(this DbConnection connection, string sql, CancellationToken cancellation)
    {
        await using var command = connection.CreateCommand();
        command.CommandText = sql;
        await command.ExecuteNonQueryAsync(cancellation);
    }

    public static async Task<object?> Scalar(this DbConnection connection, string sql, CancellationToken cancellation)
    {
        await using var command = connection.CreateCommand();
        command.CommandText = sql;
        return await command.ExecuteScalarAsync(cancellation);
    }
}
