using Npgsql;
using OptCluster.Silo.Storage;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Hosting;

[Collection(PostgresFixture.Name)]
public sealed class SubmitTests(PostgresFixture postgres)
{
    [Fact]
    public async Task A_submit_that_gets_no_answer_names_the_job_that_the_cluster_may_have()
    {
        using var folder = new TemporaryFolder();
        await using var cluster = await postgres.NewCluster();
        await cluster.AddSilo();
        var address = DatabaseAddress.Parse(cluster.Variables["OPTCLUSTER_DB"]);
        await using var database = NpgsqlDataSource.Create(address.ConnectionString);
        await using var hide = database.CreateCommand("ALTER TABLE grain_state RENAME TO hidden");
        await hide.ExecuteNonQueryAsync();

        var submit = cluster.Start("submit", folder.Write("job.yaml", EndlessJobs.Islands), "--set", "name=orphan");

        Assert.Equal(3, await submit.Exit());
        Assert.Matches("optcluster status orphan-[a-z0-9]{6}", submit.Errors);
    }
}
