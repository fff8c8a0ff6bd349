namespace OptCluster.Tests.Hosting;

[Collection(PostgresFixture.Name)]
public sealed class ClusterWarningTests(PostgresFixture postgres)
{
    [Fact]
    public async Task Each_command_shows_a_jobs_warning_once()
    {
        const string Wide = "{problem: {variables: {x: {min: 1e-6, max: 1}}, minimize: x}, stop: {evaluations: 100}}";
        using var folder = new TemporaryFolder();
        await using var cluster = await postgres.NewCluster();
        await cluster.AddSilo();
        async Task<string> RunWarnedOnce(params string[] arguments)
        {
            var console = cluster.Start(arguments);
            var output = await console.Success();
            Assert.Equal(1, (output + console.Errors).AsSpan().Count("[scale]"));
            return output;
        }

        var id = (await RunWarnedOnce("submit", folder.Write("job.yaml", Wide))).Trim();

        Assert.Equal("scale", Assert.Single(JobResult.FromJson(await RunWarnedOnce("watch", id, "--json")).Warnings).Code);
        await RunWarnedOnce("result", id);
        await RunWarnedOnce("status", id);
        await RunWarnedOnce("resume", id, "--wait", "--set", "stop.evaluations=200");
    }
}
