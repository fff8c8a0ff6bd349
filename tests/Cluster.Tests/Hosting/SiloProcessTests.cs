using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Hosting;

[Collection(PostgresFixture.Name)]
public sealed class SiloProcessTests(PostgresFixture postgres) : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly HttpClient probe = new();

    public void Dispose()
    {
        probe.Dispose();
        folder.Dispose();
    }

    [Fact]
    public async Task A_silo_by_itself_waits_for_its_database_keeps_its_port_and_reports_its_health()
    {
        var server = await postgres.Server();
        await using var cluster = await postgres.NewCluster();
        var health = FreePort.Next();
        cluster.Variables["OPTCLUSTER_PORT"] = $"{FreePort.Next()}";
        async Task<HttpStatusCode> Probe(string path) =>
            (await probe.GetAsync($"http://127.0.0.1:{health}/health/{path}")).StatusCode;
        await server.Stop();

        var silo = cluster.Own(
            ConsoleProcess.Start(["--health-port", $"{health}"], cluster.Variables, assembly: "OptCluster.Silo.dll"));
        await silo.Says("Waiting for the database");
        Assert.Equal((HttpStatusCode.OK, HttpStatusCode.ServiceUnavailable), (await Probe("live"), await Probe("ready")));
        await Fails(cluster.Start("silo"), 2, "is in use, perhaps by another silo");
        await Fails(cluster.Start("jobs"), 3, "cannot be used");

        await server.Start();
        await SiloProcess.Ready(silo);
        Assert.Equal((HttpStatusCode.OK, HttpStatusCode.NotFound), (await Probe("ready"), await Probe("other")));
        await server.Stop();
        Assert.Equal((HttpStatusCode.OK, HttpStatusCode.ServiceUnavailable), (await Probe("live"), await Probe("ready")));
        await server.Start();
        await Wait.Until("readiness", async () => await Probe("ready") == HttpStatusCode.OK);

        silo.Signal("TERM");
        Assert.Equal(0, await silo.Exit());
        Assert.DoesNotContain(ThrowawayPostgres.Password, cluster.Transcript);
    }

    [Fact]
    public async Task A_job_goes_with_its_files_and_is_managed_from_other_consoles()
    {
        await using var cluster = await postgres.NewCluster();

        // These two wait out their time while the rest goes on.
        using var mute = new TcpListener(IPAddress.Loopback, 0);
        mute.Start();
        var unanswered = cluster.Start("silos", "--db", $"postgres://nobody@{mute.LocalEndpoint}/jobs", "--connect-timeout", "1");
        var deserted = cluster.Start("silos", "--db", await postgres.NewDatabase(), "--connect-timeout", "10");

        await cluster.AddSilo();
        folder.Write("points.csv", "y\n1\n2\n6\n");
        var file = folder.Write(
            "mean.yaml",
            "{problem: {variables: {m: {min: 0, max: 9}}, data: points.csv, minimize: sum((y - m)^2)}, stop: {time: 1h}}");
        var id = (string)JsonNode.Parse(await cluster.Run("submit", file, "--set", "algorithm=de", "--json"))["job"];
        File.Delete(folder.PathOf("points.csv"));
        var job = await cluster.Job(id);
        await Wait.Until("the mean", async () => (await job.Status()).Summary.Best < 14.000001);

        Assert.StartsWith($"{id}: cancelled", await cluster.Run("cancel", id));
        Assert.Matches($@"(?s)status +cancelled.*{cluster.Silos[0].Address}", await cluster.Run("status", id));
        Assert.Equal("cancelled", (string)Assert.Single(JsonNode.Parse(await cluster.Run("jobs", "--json")).AsArray())["status"]);
        await cluster.Run("result", id, "--out", folder.PathOf("out"));
        var result = JobResult.FromJson(File.ReadAllText(folder.PathOf("out/result.json")));
        Assert.Equal(3, result.Best.Variables["m"].GetDouble(), 0.01);
        await cluster.Run("delete", id);
        await Fails(cluster.Start("status", id), 2, $"There is no job '{id}'");

        await Fails(unanswered, 3, "does not answer");
        await Fails(deserted, 3, "No silo has ever joined");
    }

    private static async Task Fails(ChildProcess process, int exitCode, string complaint)
    {
        Assert.True(await process.Exit() == exitCode, process.Errors);
        Assert.Contains(complaint, process.Errors);
    }
}
