using System.Text.Json.Nodes;
using OptCluster.Tests.Hosting;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Studies;

[Collection(PostgresFixture.Name)]
public sealed class ClusterStudyTests(PostgresFixture postgres)
{
    [Fact]
    public async Task A_program_is_studied_only_on_silos_that_allow_code_and_as_it_is_locally()
    {
        using var folder = new TemporaryFolder();
        var job = folder.Write(
            "job.yaml",
            "{seed: 1, problem: {variables: {x: {min: 0, max: 1}}, program: {command: [echo, '{x}']}}, "
            + "algorithm: de, stop: {evaluations: 5}}");
        string[] Study(string name) => ["study", job, "--trials", "12", "--json", "--out", folder.PathOf(name)];
        await using var cluster = await postgres.NewCluster();
        await cluster.AddSilo();

        var refused = cluster.Start(Study("cluster"));
        Assert.Equal(2, await refused.Exit());
        Assert.Contains("--allow-code", refused.Errors);

        await cluster.AddSilo("--allow-code");
        var spread = JsonNode.Parse(await cluster.Run("resume", folder.PathOf("cluster"), "--json"));
        var local = JsonNode.Parse(await ConsoleProcess.Run(Study("local")));

        Assert.Equal(local["cells"][0]["best"].ToJsonString(), spread["cells"][0]["best"].ToJsonString());
    }
}
