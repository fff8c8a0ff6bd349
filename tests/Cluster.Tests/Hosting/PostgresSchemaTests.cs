using System.Data.Common;
using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging.Abstractions;
using OptCluster.Grains;
using OptCluster.Silo;
using OptCluster.Silo.Network;
using OptCluster.Silo.Storage;
using OptCluster.Tests.Support.Processes;
using Orleans.Serialization;

namespace OptCluster.Tests.Hosting;

/// <summary>Our SQL, as Orleans' own providers use it.</summary>
[Collection(PostgresFixture.Name)]
public sealed class PostgresSchemaTests(PostgresFixture postgres)
{
    private static readonly DateTime Noon = new(2026, 1, 1, 12, 0, 0, DateTimeKind.Utc);

    [Fact]
    public async Task Many_silos_apply_the_schema_at_once_and_refuse_a_newer_one()
    {
        using var database = new PostgresDatabase(DatabaseAddress.Parse(await postgres.NewDatabase()));
        Assert.False(await database.HoldsACluster(default));

        await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => Task.Run(() => database.Prepare(NullLogger.Instance, default))));

        await using var connection = await database.Source.OpenConnectionAsync();
        Assert.Equal(Schema.Postgres.Version, await Schema.VersionOf(connection, default));
        await connection.Execute("INSERT INTO optcluster_schema VALUES (999)", default);
        var onPreparing = await Assert.ThrowsAsync<InputException>(() => database.Prepare(NullLogger.Instance, default));
        var onConnecting = await Assert.ThrowsAsync<InputException>(() => database.HoldsACluster(default));
        Assert.Contains("newer OptCluster", onPreparing.Message);
        Assert.Contains("newer OptCluster", onConnecting.Message);
    }

    [Fact]
    public async Task A_wrong_password_is_reported_at_once_and_is_not_shown()
    {
        var url = (await postgres.NewDatabase()).Replace(ThrowawayPostgres.Password, "mistyped");
        using var database = new PostgresDatabase(DatabaseAddress.Parse(url));

        var error = await Assert.ThrowsAsync<CannotConnectException>(() => database.Prepare(NullLogger.Instance, default));

        Assert.Contains("password authentication failed", error.Message);
        Assert.DoesNotContain("mistyped", error.ToString());
    }

    [Fact]
    public async Task Grain_state_is_versioned_and_the_databases_faults_can_travel()
    {
        using var database = await Prepared();
        using var host = Build(database, silo => silo.UseLocalhostClustering(gatewayPort: 0));
        await host.StartAsync();

        await GrainStorageContract.Check(host.Services);
        var serializer = host.Services.GetRequiredService<Serializer>();
        var fault = await Record.ExceptionAsync(() => database.Source.CreateCommand("SELECT 1 / 0").ExecuteScalarAsync());
        var received = serializer.Deserialize<Exception>(serializer.SerializeToArray(fault));
        Assert.Equal(fault.Message, Assert.IsAssignableFrom<DbException>(received).Message);
        await host.StopAsync();
    }

    [Fact]
    public async Task Membership_changes_only_from_the_present_version()
    {
        using var database = await Prepared();
        using var host = Build(
            database,
            silo => silo.UseAdoNetClustering(table => (table.Invariant, table.DataSource) = ("Npgsql", database.Source)));
        var table = host.Services.GetRequiredService<IMembershipTable>();
        await table.InitializeMembershipTableAsync(tryInitTableVersion: true);
        await table.InitializeMembershipTableAsync(tryInitTableVersion: true);
        var empty = await table.ReadAllAsync();
        Assert.Empty(empty.Members);

        var joins = await Task.WhenAll(
            Enumerable.Range(1, 8).Select(port => table.InsertRowAsync(Member(port), empty.Version.Next())));
        Assert.Single(joins, joined => joined);
        var one = await table.ReadAllAsync();
        var (member, tag) = Assert.Single(one.Members);
        Assert.Equal((1, SiloStatus.Active, Noon), (one.Version.Version, member.Status, member.StartTime));
        Assert.False(await table.InsertRowAsync(member, one.Version.Next()));
        Assert.False(await table.UpdateRowAsync(Member(99), tag, one.Version.Next()));
        Assert.Empty((await table.ReadRowAsync(Member(99).SiloAddress)).Members);
        Assert.True(await table.InsertRowAsync(Member(9), one.Version.Next()));

        member.Status = SiloStatus.Dead;
        member.AddSuspector(Member(9).SiloAddress, Noon);
        Assert.False(await table.UpdateRowAsync(member, tag, one.Version.Next()));
        var two = await table.ReadRowAsync(member.SiloAddress);
        Assert.True(await table.UpdateRowAsync(member, two.Members[0].Item2, two.Version.Next()));
        member.IAmAliveTime = Noon.AddMinutes(1);
        await table.UpdateIAmAliveAsync(member);
        var dead = Assert.Single((await table.ReadRowAsync(member.SiloAddress)).Members).Item1;
        Assert.Equal((SiloStatus.Dead, Noon.AddMinutes(1), 1), (dead.Status, dead.IAmAliveTime, dead.SuspectTimes.Count));

        await table.CleanupDefunctSiloEntriesAsync(Noon.AddDays(1));
        Assert.Equal(Member(9).SiloAddress, Assert.Single((await table.ReadAllAsync()).Members).Item1.SiloAddress);
    }

    [Fact]
    public async Task Reminders_are_versioned_and_each_lies_on_one_arc_of_the_ring()
    {
        using var database = await Prepared();
        using var host = Build(
            database,
            silo => silo.UseAdoNetReminderService(table => (table.Invariant, table.DataSource) = ("Npgsql", database.Source)));
        var table = host.Services.GetRequiredService<IReminderTable>();
        await table.StartAsync();
        var grains = Enumerable.Range(0, 40).Select(key => GrainId.Create("job", $"key {key}")).ToArray();
        Task<string> Upsert(GrainId grain, int days) =>
            table.UpsertRow(
                new ReminderEntry { GrainId = grain, ReminderName = "wake", StartAt = Noon, Period = TimeSpan.FromDays(days) });
        var tags = await Task.WhenAll(grains.Select(grain => Upsert(grain, 1)));

        foreach (var (begin, end) in new (uint, uint)[] { (1, 1u << 30), (1u << 30, 3u << 30), (3u << 30, 1), (0, 0) })
        {
            var expected = grains.Where(grain => begin == end || grain.GetUniformHashCode() - begin - 1 < end - begin);
            var rows = await table.ReadRows(begin, end);
            Assert.Equal(expected.Order(), rows.Reminders.Select(reminder => reminder.GrainId).Order());
        }

        var newer = await Upsert(grains[0], 100);
        var read = await table.ReadRow(grains[0], "wake");
        Assert.Equal((Noon, TimeSpan.FromDays(100), newer), (read.StartAt, read.Period, read.ETag));
        Assert.False(await table.RemoveRow(grains[0], "wake", tags[0]));
        Assert.True(await table.RemoveRow(grains[0], "wake", newer));
        Assert.Empty((await table.ReadRows(grains[0])).Reminders);
    }

    private static MembershipEntry Member(int port) => new()
    {
        SiloAddress = SiloAddress.New(IPAddress.Loopback, port, generation: 7),
        SiloName = $"silo {port}",
        HostName = "host",
        Status = SiloStatus.Active,
        StartTime = Noon,
        IAmAliveTime = Noon,
    };

    private static IHost Build(PostgresDatabase database, Action<ISiloBuilder> configure)
    {
        var builder = Hosts.New("test");
        var options = new GrainOptions { Threads = 1, IsEmbedded = true };
        builder.UseOrleans(silo => configure(silo.RunJobs(options, database.Source, PostgresDatabase.Invariant)));
        NoListener.Install(builder.Services);
        return builder.Build();
    }

    private async Task<PostgresDatabase> Prepared()
    {
        var database = new PostgresDatabase(DatabaseAddress.Parse(await postgres.NewDatabase()));
        await database.Prepare(NullLogger.Instance, default);
        return database;
    }
}
