using System.Text.Json.Nodes;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Studies;

public sealed class StudyCommandTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_study_that_is_interrupted_and_damaged_resumes_to_the_same_rows()
    {
        var job = folder.Write(
            "job.yaml",
            "{seed: 3, problem: {builtin: rastrigin, dimensions: 4}, algorithm: de, stop: {target: 0.5, evaluations: 12000}}");
        string[] study = ["study", job, "--trials", "400", "--sweep", "algorithm.islands=1,4", "--json"];
        var (broken, journal) = (folder.PathOf("broken"), folder.PathOf("broken/trials.jsonl"));
        long Saved() => File.Exists(journal) ? new FileInfo(journal).Length : 0;
        var whole = JsonNode.Parse(await ConsoleProcess.Run([.. study, "--out", folder.PathOf("whole")]));

        using (var first = ConsoleProcess.Start([.. study, "--out", broken, "--threads", "1"]))
        {
            await Wait.Until("a saved trial", () => Saved() > 0);
            first.Signal("STOP");
            using var rival = ConsoleProcess.Start(["resume", broken]);
            Assert.Equal(2, await rival.Exit());
            first.Signal("INT");
            first.Signal("CONT");
            Assert.Equal(130, await first.Exit());
            Assert.Contains("optcluster resume", first.Errors);
        }

        await File.AppendAllTextAsync(journal, """{"index":799,"finger""");
        var resumed = JsonNode.Parse(await ConsoleProcess.Run("resume", broken, "--json"));

        Assert.Equal(801, Rows("whole").Count);
        Assert.Equal(Rows("whole"), Rows("broken"));
        Assert.Equal(4, (int)resumed["cells"][1]["settings"]["algorithm.islands"]);
        Assert.All(
            new[] { "trials", "successRate", "firstPassage", "evaluations", "best" },
            key => Assert.Equal(whole["cells"][0][key].ToJsonString(), resumed["cells"][0][key].ToJsonString()));
        Assert.True(File.Exists(folder.PathOf("broken/report.html")));
    }

    [Theory]
    [InlineData(2, "algorithm.islands must be", "--sweep", "algorithm.islands=1,x")]
    [InlineData(1, "every trial failed", "--set", "problem.minimize=sqrt(-x)")]
    [InlineData(4, "trials.csv", "--set", "problem.constraints=[x >= 5]")]
    public async Task A_study_ends_with_the_exit_code_that_a_run_would(int exitCode, string message, params string[] flags)
    {
        var job = folder.Write(
            "job.yaml", "{problem: {variables: {x: {min: 1, max: 2}}, minimize: x}, algorithm: de, stop: {evaluations: 100}}");

        using var console = ConsoleProcess.Start(["study", job, "--trials", "2", .. flags], folder: folder.Root);

        Assert.Equal(exitCode, await console.Exit());
        Assert.Contains(message, console.Errors);
        Assert.Equal(exitCode != 2, Directory.Exists(folder.PathOf("runs")));
    }

    /// <summary>Without the seconds, which are the last column but one.</summary>
    private List<string> Rows(string study) =>
    [
        .. File.ReadLines(folder.PathOf($"{study}/trials.csv"))
            .Select(line => line.Split(','))
            .Select(cells => string.Join(',', [.. cells[..^2], cells[^1]])),
    ];
}
