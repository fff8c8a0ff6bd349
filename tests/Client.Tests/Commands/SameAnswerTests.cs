using System.Globalization;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Commands;

/// <summary>The promise, through the real console: one job has one fingerprint, wherever and however it runs.</summary>
public sealed class SameAnswerTests : IDisposable
{
    private const string Rastrigin = """
        seed: 1
        problem:
          variables: {x: {min: -5.12, max: 5.12, size: 20}}
          let: {z: "x - 3.5 * sin(range(1, 21))"}
          minimize: 200 + sum(z^2 - 10 * cos(2 * pi * z))
        algorithm: {name: de, ISLANDS: 4}
        stop: {evaluations: 1_000_000}
        """;

    private static readonly Lazy<Task<JobResult>> InProcess = new(() => TestJobs.Run(Rastrigin));

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task De_solves_shifted_rastrigin() =>
        Assert.InRange((await InProcess.Value).Best.Objectives["objective"], -1e-9, 1e-6);

    [Theory]
    [InlineData(1, "LC_ALL=es_ES.UTF-8")]
    [InlineData(2, "LC_ALL=tr_TR.UTF-8")]
    [InlineData(2, "DOTNET_EnableAVX512=0")]
    [InlineData(2, "DOTNET_EnableAVX2=0")]
    [InlineData(2, "GLIBC_TUNABLES=glibc.cpu.hwcaps=-AVX2,-FMA")]
    public async Task Threads_locales_and_processors_leave_the_answer_alone(int threads, string setting)
    {
        workspace.Write("job.yaml", Rastrigin);
        workspace.Variables[setting.Split('=')[0]] = setting.Split('=', 2)[1];

        var result = await workspace.Result($"run job.yaml --out out --threads {threads}");

        Assert.Equal((await InProcess.Value).Fingerprint, result.Fingerprint);
        var history = File.ReadAllLines(workspace.PathOf("out/history.csv"));
        Assert.All(history, row => Assert.Equal(history[0].Count(','), row.Count(',')));
        Assert.Equal(result.Best.Objectives["objective"], double.Parse(history[^1].Split(',')[3], CultureInfo.InvariantCulture));
    }

    [Theory]
    [InlineData("es-ES")]
    [InlineData("tr-TR")]
    public async Task The_culture_of_a_host_leaves_the_answer_alone(string culture)
    {
        var expected = await TestJobs.Run(Rastrigin, "stop.evaluations=2000");
        CultureInfo.CurrentCulture = new CultureInfo(culture);

        var shouted = await TestJobs.Run(Rastrigin, "STOP.EVALUATIONS=2000", "STOP.TIME=1.5 MINUTES");
        Assert.Equal(expected.Fingerprint, shouted.Fingerprint);
        Assert.Contains("with a point", TestJobs.Refusal(Rastrigin, "stop.target=0,5"));
    }
}
