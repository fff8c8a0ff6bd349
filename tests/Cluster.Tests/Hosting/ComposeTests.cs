using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Hosting;

/// <summary>The compose file's services as local processes: its own commands and variables, on loopback.</summary>
[Collection(PostgresFixture.Name)]
public sealed class ComposeTests(PostgresFixture postgres) : IDisposable
{
    private const string Recipe = "submit examples/spring.yaml --wait";
    private const string Brief = "jobs --connect-timeout 10";

    private readonly TemporaryFolder folder = new();
    private readonly OtlpReceiver dashboard = new();

    public void Dispose()
    {
        dashboard.Dispose();
        folder.Dispose();
    }

    [Fact]
    public void Ports_are_published_on_loopback_only() =>
        Assert.Equal(["127.0.0.1:18888:18888"], new ComposeFile().PublishedPorts);

    [Fact]
    public void The_images_build_gets_every_folder_that_the_projects_embed() => Assert.All(
        Directory.GetFiles(Repository.PathOf("src"), "*.csproj", SearchOption.AllDirectories)
            .SelectMany(project => Regex.Matches(File.ReadAllText(project), @"EmbeddedResource Include=""\.\./\.\./(\w+)")),
        outside => Assert.Contains($"!{outside.Groups[1].Value}", File.ReadAllLines(Repository.PathOf(".dockerignore"))));

    [Fact]
    public async Task The_recipe_gives_the_local_answer_and_one_trace_and_keeps_strangers_out()
    {
        var database = (await postgres.NewDatabase()).Replace($":{ThrowawayPostgres.Password}@", "@");
        await using var cluster = new LocalCluster(database);
        await ConsoleProcess.Run(Compose(database).Command("certs"));
        var silos = await Task.WhenAll(StartSilo(cluster, Compose(database)), StartSilo(cluster, Compose(database)));
        ChildProcess Client(string command, string certificates = null)
        {
            var variables = Compose(database).Variables("client");
            variables["OPTCLUSTER_CERTS"] = certificates ?? variables["OPTCLUSTER_CERTS"];
            return cluster.Own(ConsoleProcess.Start(command.Split(' '), variables, folder.Root));
        }

        var strangers = new[] { Client(Brief, certificates: ""), Client(Brief, await CertificateFromAnotherAuthority()) };
        Assert.Contains($"docker compose run --rm client {Recipe}", ComposeFile.Text);
        var job = folder.Write("examples/spring.yaml", File.ReadAllText(Repository.PathOf("examples/spring.yaml")));
        var client = Client($"{Recipe} --seed 1");
        await client.Success();

        var resultFile = Directory.GetFiles(folder.PathOf("runs"), "result.json", SearchOption.AllDirectories).Single();
        var result = JobResult.FromJson(File.ReadAllText(resultFile));
        var local = JobResult.FromJson(
            await ConsoleProcess.Run("run", job, "--seed", "1", "--out", folder.PathOf("local"), "--json"));
        Assert.Equal(local.Fingerprint, result.Fingerprint);
        var listed = JsonNode.Parse(await Client("silos --json").Success()).AsArray();
        Assert.Equal(silos.Select(silo => silo.Address).Order(), listed.Select(silo => (string)silo["silo"]).Order());
        await CheckTelemetry((await client.Says("trace ([0-9a-f]{32})")).Groups[1].Value);
        foreach (var stranger in strangers)
        {
            Assert.Equal(3, await stranger.Exit());
            Assert.Contains("accepts this console", stranger.Errors);
        }

        Assert.DoesNotContain(ThrowawayPostgres.Password, cluster.Transcript + dashboard.Everything);
    }

    private static async Task<SiloProcess> StartSilo(LocalCluster cluster, ComposeFile compose)
    {
        // Containers have an address each, and processes need a port each instead.
        string[] ports = ["--port", "0", "--gateway-port", "0"];
        var process = cluster.Own(ConsoleProcess.Start([.. compose.Command("silo"), .. ports], compose.Variables("silo")));
        var silo = await SiloProcess.Ready(process);
        using var probe = new HttpClient();
        Assert.Equal("ready\n", await probe.GetStringAsync(compose.HealthUrl("silo")));
        return silo;
    }

    private ComposeFile Compose(string database)
    {
        var health = FreePort.Next();
        return new ComposeFile(
            ("postgres://optcluster@postgres:5432/optcluster", database),
            ("optcluster", ThrowawayPostgres.Password),
            ("/certs", folder.PathOf("certs")),
            ("http://dashboard:18890", dashboard.Endpoint),
            ("auto", "127.0.0.1"),
            ("0.0.0.0", "127.0.0.1"),
            ("8080", $"{health}"),
            ("http://127.0.0.1:8080/health/ready", $"http://127.0.0.1:{health}/health/ready"));
    }

    // This console trusts the cluster's authority as well as its own, so it is the silos that must do the refusing.
    private async Task<string> CertificateFromAnotherAuthority()
    {
        await ConsoleProcess.Run("certs", folder.PathOf("other"));
        File.AppendAllText(folder.PathOf("other/ca.crt"), File.ReadAllText(folder.PathOf("certs/ca.crt")));
        return folder.PathOf("other");
    }

    private async Task CheckTelemetry(string trace)
    {
        await Wait.Until(
            "spans from the console and both silos", () => dashboard.Spans.DistinctBy(span => span.Instance).Count() == 3);
        await Wait.Until("a checkpoint's span", () => dashboard.Spans.Any(span => span.Name.Contains("checkpoint")));
        await Wait.Until("a log record of the trace", () => dashboard.Logs.Any(record => record.TraceId == trace));
        await Wait.Until(
            "the count of evaluations", () => dashboard.Metrics.Any(metric => metric.Name == "optcluster.evaluations"));

        var spans = dashboard.Spans;
        Assert.All(spans, span => Assert.Equal(trace, span.TraceId));
        Assert.Equal(
            ["optcluster", "optcluster-silo", "optcluster-silo"],
            spans.DistinctBy(span => span.Instance).Select(span => span.Service).Order());
    }
}
