using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Commands;

public sealed class RunTests : IDisposable
{
    private const string Bounded = """
        seed: 1
        problem: {variables: {x: {min: -10, max: 10}}, minimize: x, constraints: [x >= 5]}
        stop: {evaluations: 20000}
        """;

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_run_prints_its_result_and_keeps_it_in_a_new_folder()
    {
        workspace.Write("job.yaml", Bounded + "\nname: ../up there");

        var (output, errors) = await workspace.Run("run job.yaml --json --seed 7 --set stop.evaluations=20003");

        var result = JobResult.FromJson(output);
        var folder = Assert.Single(Directory.GetDirectories(workspace.PathOf("runs")));
        Assert.Matches(@"^up-there-\d{8}-\d{6}$", Path.GetFileName(folder));
        Assert.Contains(Path.GetFileName(folder), errors);
        Assert.Equal((JobStatus.Completed, 7, 20_003), (result.Status, result.Seed, result.Evaluations));
        Assert.Equal(5, result.Best.Objectives["objective"], 1e-6);
        Assert.Equal(output.Trim(), File.ReadAllText(Path.Combine(folder, "result.json")).Trim());
        Assert.StartsWith("20003,", File.ReadLines(Path.Combine(folder, "history.csv")).Last());
        Assert.Empty(Directory.GetFiles(folder, "*.tmp"));
    }

    [Fact]
    public async Task A_finished_run_is_never_overwritten_but_can_be_extended()
    {
        workspace.Write("job.yaml", Bounded);
        await workspace.Run("run job.yaml --out out");
        var first = workspace.Read("out/result.json");

        Assert.Contains("optcluster resume out", (await workspace.Run("run job.yaml --out out", exitCode: 2)).Errors);
        Assert.Contains("only the stop rules", (await workspace.Run("resume out --set seed=2", exitCode: 2)).Errors);
        Assert.Equal(first, workspace.Read("out/result.json"));

        File.Delete(workspace.PathOf("job.yaml"));
        Assert.Equal(30_000, (await workspace.Result("resume out --set stop.evaluations=3e4")).Evaluations);
        Assert.Equal(30_000, JobResult.FromJson(workspace.Read("out/result.json")).Evaluations);
    }

    [Fact]
    public async Task Nothing_feasible_is_exit_4()
    {
        workspace.Write("job.yaml", Bounded.Replace("x >= 5", "x >= 20"));

        var (output, _) = await workspace.Run("run job.yaml", exitCode: 4);

        Assert.Contains("nothing feasible", output);
        Assert.Matches(@"missed by 10\s+x >= 20", output);
    }

    [Fact]
    public async Task Nothing_feasible_on_a_front_is_exit_4_too()
    {
        workspace.Write("job.yaml", Bounded.Replace("x >= 5", "x >= 20").Replace("minimize: x", "minimize: {a: x, b: -x}"));

        var (_, errors) = await workspace.Run("run job.yaml --json --set stop.evaluations=200", exitCode: 4);

        Assert.Contains("found nothing feasible", errors);
    }

    [Fact]
    public async Task A_job_that_only_fails_is_exit_1_with_the_first_error()
    {
        workspace.Write("job.yaml", "problem: {variables: {x: {min: -2, max: -1}}, minimize: sqrt(x)}");

        var (output, errors) = await workspace.Run("run job.yaml --json", exitCode: 1);

        Assert.Equal(JobStatus.Failed, JobResult.FromJson(output).Status);
        Assert.Contains("is NaN, for the input {\"x\":-1.", errors);
        Assert.Contains("is NaN", (await workspace.Run("validate job.yaml", exitCode: 1)).Errors);
    }

    [Theory]
    [InlineData("run bad.yaml --json", "bad.yaml:2:1: 'problme' is not a known key. Did you mean 'problem'?")]
    [InlineData("run jbo.yaml", "there is no file 'jbo.yaml'. Did you mean 'job.yaml'?")]
    [InlineData("run --sede 3 job.yaml", "Did you mean '--seed'?")]
    [InlineData("run job.yaml --threads 0", "--threads must be from 1 to")]
    [InlineData("run job.yaml --out job.yaml/below", "cannot be made")]
    [InlineData("run", "run --help")]
    [InlineData("resume nowhere", "there is no run folder")]
    public async Task Bad_input_is_exit_2_and_leaves_nothing_behind(string commandLine, string cause)
    {
        workspace.Write("job.yaml", Bounded);
        workspace.Write("bad.yaml", "seed: 1\nproblme: {}");

        var (output, errors) = await workspace.Run(commandLine, exitCode: 2);

        Assert.Contains(cause, errors);
        Assert.Empty(output);
        Assert.Empty(Directory.GetDirectories(workspace.PathOf("")));
    }

    [Fact]
    public async Task Names_and_choices_stay_text_on_the_screen_and_in_a_spreadsheet()
    {
        workspace.Write("job.yaml", """
            name: "[red]x\e[2J"
            problem:
              variables: {x: {min: 0, max: 1}, "@grade": {type: choice, values: ["=1+1,\e]0;a\a"]}}
              minimize: {near: x, far: 1 - x}
            stop: {evaluations: 500}
            """);

        var (output, errors) = await workspace.Run("run job.yaml --out out");

        Assert.DoesNotContain('\e', output + errors);
        Assert.Contains(@"[red]x\u001b[2J", output);
        var front = File.ReadAllLines(workspace.PathOf("out/front.csv"));
        Assert.Equal("near,far,x,'@grade,violation", front[0]);
        Assert.Contains(",\"'=1+1,", front[1]);
        Assert.Equal(JobResult.FromJson(workspace.Read("out/result.json")).Front.Count, front.Length - 1);
    }
}
