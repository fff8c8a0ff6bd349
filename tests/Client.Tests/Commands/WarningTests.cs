using System.Text.Json.Nodes;
using OptCluster.Client.Display;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Commands;

public sealed class WarningTests : IDisposable
{
    private const string Clean = "{seed: 1, problem: {variables: {n: {type: integer, min: 0, max: 9}}, minimize: n}}";

    private const string Wide =
        "{seed: 1, problem: {variables: {x: {min: 1e-6, max: 1}}, minimize: x}, stop: {evaluations: 100}}";

    // Each call notes itself in a file, and the first fourteen break the constraint.
    private const string LateScript = """read -r line; echo >>"$1"; [ "$(wc -l <"$1")" -gt 14 ] && echo 0 || echo 1""";

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("validate job.yaml")]
    [InlineData("run job.yaml")]
    [InlineData("study job.yaml --trials 2")]
    public async Task A_clean_job_has_an_empty_list(string command)
    {
        workspace.Write("job.yaml", Clean);

        var (output, errors) = await workspace.Run($"{command} --json");

        Assert.Empty(Codes(output));
        Assert.DoesNotContain("warning", errors);
    }

    [Theory]
    [InlineData("validate job.yaml")]
    [InlineData("run job.yaml")]
    [InlineData("study job.yaml --trials 2 --sweep algorithm=de,pso")]
    public async Task A_jobs_warning_is_shown_once_and_is_in_the_json(string command)
    {
        workspace.Write("job.yaml", Wide);

        var (output, errors) = await workspace.Run($"{command} --json");

        Assert.Equal(["scale"], Codes(output));
        Assert.Matches(@"^warning: job.yaml:1:\d+: .*scale: log.* \[scale\]$", Assert.Single(Lines(errors)));
    }

    [Fact]
    public async Task A_jobs_warning_comes_before_the_search_ends_and_again_on_resuming()
    {
        workspace.Write("job.yaml", Wide);

        using (var console = workspace.Start("run job.yaml --out out --threads 1 --set stop.evaluations=1e15"))
        {
            await console.Says(@"\[scale\]");
            console.Signal("INT");
            Assert.Equal(130, await console.Exit());
        }

        Assert.Single(Lines((await workspace.Run("resume out --set stop.evaluations=100")).Errors));
        Assert.Contains("scale: log", workspace.Read("out/report.html"));
    }

    [Fact]
    public async Task The_summary_gives_a_proof_and_resume_advises_no_larger_budget()
    {
        workspace.Write("job.yaml", Clean);

        Assert.Contains("\nProven: every point was tried.", (await workspace.Run("run job.yaml --out out")).Output);
        Assert.DoesNotContain("stop.evaluations", (await workspace.Run("resume out")).Errors);
    }

    [Fact]
    public async Task A_runs_warning_is_shown_once_and_goes_when_the_run_is_extended()
    {
        WriteLateJob();

        var (output, errors) = await workspace.Run("run job.yaml --out out --slots 1 --json");
        Assert.Equal(["budget"], Codes(output));
        Assert.Matches(@"evaluation 15 of 20\. Raise stop.evaluations to 60 .* \[budget\]$", Assert.Single(Lines(errors)));
        Assert.Contains("evaluation 15 of 20", workspace.Read("out/report.html"));

        (output, errors) = await workspace.Run("resume out --slots 1");
        Assert.Contains("\nThe budget was too small to tell.", output);
        Assert.Single(Lines(errors));

        (output, errors) = await workspace.Run("resume out --slots 1 --set stop.evaluations=60 --json");
        Assert.Empty(Codes(output));
        Assert.Empty(Lines(errors));
    }

    [Fact]
    public async Task A_study_counts_the_trials_that_earned_a_warning()
    {
        WriteLateJob();

        var (output, errors) = await workspace.Run("study job.yaml --trials 1 --out out --slots 1 --json");

        Assert.Equal(["budget"], Codes(output));
        Assert.Contains("in 1 of 1 trials, first with seed 1: the budget", Assert.Single(Lines(errors)));
        Assert.Contains("in 1 of 1 trials", workspace.Read("out/report.html"));
        Assert.Equal(["budget"], Codes((await workspace.Run("resume out --json")).Output));
    }

    [Fact]
    public async Task Validate_warns_of_points_that_fail()
    {
        workspace.Write("job.yaml", "{seed: 1, problem: {variables: {x: {min: -1, max: 1}}, minimize: sqrt(x), start: [x: -1]}}");

        var (output, errors) = await workspace.Run("validate job.yaml --json");

        Assert.Equal(["failures"], Codes(output));
        Assert.EndsWith("[failures]", Assert.Single(Lines(errors)));
    }

    [Fact]
    public void Users_text_in_a_warning_cannot_control_the_terminal() => Assert.Equal(
        @"'a\u001b[2J\u000aerror: [red]b' is odd [choice]",
        WarningLog.LineOf(new JobWarning { Code = "choice", Message = "'a\e[2J\nerror: [red]b' is odd" }));

    private static string[] Codes(string json) =>
        [.. JsonNode.Parse(json)["warnings"].AsArray().Select(warning => (string)warning["code"])];

    private static string[] Lines(string errors) =>
        [.. errors.Split(Environment.NewLine).Where(line => line.StartsWith("warning:", StringComparison.Ordinal))];

    private void WriteLateJob()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test's program needs a POSIX shell.");
        workspace.Write("late.sh", LateScript + "\n");
        workspace.Write("job.yaml", $$$"""
            seed: 1
            problem:
              variables: {x: {min: 0, max: 1}}
              program: {command: [sh, late.sh, '{{{workspace.PathOf("calls")}}}']}
              minimize: x
              constraints: [value <= 0]
            algorithm: {name: de, islands: 1, population: 7}
            stop: {evaluations: 20}
            """);
    }
}
