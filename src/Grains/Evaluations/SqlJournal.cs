using System.Data.Common;
using System.Globalization;
using OptCluster.Evaluations;

namespace OptCluster.Grains.Evaluations;

/// <summary>One job's part of the table <c>journal</c>, in statements that SQLite and PostgreSQL both take.</summary>
internal sealed class SqlJournal(DbDataSource database, string job) : IJournal
{
    private const int PointsPerQuery = 1_000;
    private const int EraseSeconds = 280;

    private const string Key = "island, sequence, point";
    private const string Select = $"SELECT {JournalRow.Columns} FROM journal WHERE";
    private const string Insert =
        $"INSERT INTO journal (job, {JournalRow.Columns}) VALUES (@job, {JournalRow.Parameters}) ON CONFLICT DO NOTHING";

    public async Task<List<JournalEntry>> Find(IReadOnlyList<Work> work)
    {
        if (!work[0].IsShared)
        {
            var (first, last) = (work[0], work[^1]);
            var bySequence = FormattableString.Invariant(
                $"{Select} job = @job AND island = {first.Island} AND sequence BETWEEN {first.Sequence} AND {last.Sequence}");
            return await Query(bySequence).ConfigureAwait(false);
        }

        List<JournalEntry> found = [];
        foreach (var points in work.Select(each => each.Point.ToString(CultureInfo.InvariantCulture)).Chunk(PointsPerQuery))
        {
            // The concatenation keeps a planner without statistics from walking all of the job's rows by the primary key.
            var byPoint = $"{Select} kind = 0 AND point IN ({string.Join(',', points)}) AND job || '' = @job";
            found.AddRange(await Query(byPoint).ConfigureAwait(false));
        }

        return found;
    }

    public Task<List<JournalEntry>> Read(Work? after, int most)
    {
        var island = after?.Island ?? -1;
        var sequence = after?.Sequence ?? 0;
        var point = after?.Point ?? 0;
        return Query(FormattableString.Invariant(
            $"{Select} job = @job AND ({Key}) > ({island}, {sequence}, {point}) ORDER BY {Key} LIMIT {most}"));
    }

    public Task Append(IReadOnlyList<JournalEntry> entries) => Use(async connection =>
    {
        await using var transaction = await connection.BeginTransactionAsync();
        await (connection.CanCreateBatch ? InsertInOneTrip(connection, entries) : InsertInTurn(connection, entries));
        await transaction.CommitAsync();
        return entries.Count;
    });

    public Task<long> Count() => Use(async connection =>
    {
        await using var command = NewCommand(connection, "SELECT count(*) FROM journal WHERE job = @job");
        return Convert.ToInt64(await command.ExecuteScalarAsync(), CultureInfo.InvariantCulture);
    });

    public Task Erase() => Use(async connection =>
    {
        await using var command = NewCommand(connection, "DELETE FROM journal WHERE job = @job");
        command.CommandTimeout = EraseSeconds;
        return await command.ExecuteNonQueryAsync();
    });

    private static void Add(DbParameterCollection parameters, DbParameter parameter, string name, object? value)
    {
        parameter.ParameterName = name;
        parameter.Value = value;
        parameters.Add(parameter);
    }

    /// <summary>For a server, where each statement by itself would cost a round trip.</summary>
    private async Task InsertInOneTrip(DbConnection connection, IReadOnlyList<JournalEntry> entries)
    {
        await using var batch = connection.CreateBatch();
        foreach (var entry in entries)
        {
            var command = batch.CreateBatchCommand();
            command.CommandText = Insert;
            foreach (var (name, value) in JournalRow.Names.Zip(JournalRow.ValuesOf(entry)).Append(("job", job)))
            {
                Add(command.Parameters, command.CreateParameter(), name, value);
            }

            batch.BatchCommands.Add(command);
        }

        await batch.ExecuteNonQueryAsync();
    }

    /// <summary>For a file, where parsing the statement would cost more than running it.</summary>
    private async Task InsertInTurn(DbConnection connection, IReadOnlyList<JournalEntry> entries)
    {
        await using var command = NewCommand(connection, Insert);
        foreach (var name in JournalRow.Names)
        {
            Add(command.Parameters, command.CreateParameter(), $"@{name}", null);
        }

        foreach (var values in entries.Select(JournalRow.ValuesOf))
        {
            for (var column = 0; column < values.Length; column++)
            {
                // The first parameter is the job.
                command.Parameters[column + 1].Value = values[column];
            }

            await command.ExecuteNonQueryAsync();
        }
    }

    private Task<List<JournalEntry>> Query(string sql) => Use(async connection =>
    {
        await using var command = NewCommand(connection, sql);
        await using var rows = await command.ExecuteReaderAsync();
        List<JournalEntry> entries = [];
        while (await rows.ReadAsync())
        {
            entries.Add(JournalRow.Read(rows));
        }

        return entries;
    });

    private DbCommand NewCommand(DbConnection connection, string sql)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        Add(command.Parameters, command.CreateParameter(), "@job", job);
        return command;
    }

    /// <summary>SQLite's calls block, so none may run on a grain's scheduler.</summary>
    private Task<T> Use<T>(Func<DbConnection, Task<T>> work) => Task.Run(async () =>
    {
        await using var connection = await database.OpenConnectionAsync();
        return await work(connection);
    });
}
