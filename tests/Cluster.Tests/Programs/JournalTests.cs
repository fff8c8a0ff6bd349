using System.Data.Common;
using Npgsql;
using OptCluster.Evaluations;
using OptCluster.Grains.Evaluations;
using OptCluster.Silo.Storage;
using OptCluster.Tests.Hosting;

namespace OptCluster.Tests.Programs;

[Collection(PostgresFixture.Name)]
public sealed class JournalTests(PostgresFixture postgres)
{
    [Fact]
    public async Task The_journal_keeps_its_contract_on_SQLite()
    {
        using var folder = new TemporaryFolder();
        using var database = new SqliteDatabase(folder.PathOf("state.db"));
        await database.Prepare(CancellationToken.None);
        await Check(database);
    }

    [Fact]
    public async Task The_journal_keeps_its_contract_on_PostgreSQL()
    {
        await using var database = NpgsqlDataSource.Create(DatabaseAddress.Parse(await postgres.NewDatabase()).ConnectionString);
        await using (var connection = await database.OpenConnectionAsync())
        {
            await Schema.Postgres.Upgrade(connection, "the test's database", CancellationToken.None);
        }

        await Check(database);
    }

    private static async Task Check(DbDataSource database)
    {
        var (journal, other) = (new SqlJournal(database, "job"), new SqlJournal(database, "other"));
        var paid = new JournalEntry(new Work(1, 0, [0.1, -0.0], IsShared: true), new Outcome([1.0 / 3], Seconds: 0.25));
        var repeat = new JournalEntry(paid.Work with { Island = 0 }, paid.Outcome, IsRepeat: true);
        var noisy = new JournalEntry(new Work(1, 5_000_000_000, [2], IsShared: false), Outcome.Failed("it's '); broken"));
        await journal.Append([paid, repeat, noisy]);
        await journal.Append([paid with { Outcome = new Outcome([9]) }]);
        await other.Append([paid with { Outcome = new Outcome([8]) }]);

        var found = await journal.Find([paid.Work with { Island = 3 }, new Work(3, 1, [2], IsShared: true)]);
        Assert.Equivalent(paid, Assert.Single(found));
        Assert.Equivalent(noisy, Assert.Single(await journal.Find([noisy.Work])));
        Assert.Empty(await journal.Find([noisy.Work with { Sequence = 1 }]));
        Assert.Equal([true, false], (await journal.Read(after: null, most: 2)).Select(entry => entry.IsRepeat));
        Assert.Equivalent(noisy, Assert.Single(await journal.Read(paid.Work, most: 2)));

        await journal.Erase();
        Assert.Empty(await journal.Read(after: null, most: 9));
        Assert.Single(await other.Read(after: null, most: 9));
    }
}
