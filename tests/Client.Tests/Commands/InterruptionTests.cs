using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Commands;

public sealed class InterruptionTests : IDisposable
{
    // No budget, so that it is still running whenever the signal comes; the last resume gives it one.
    private const string Endless = """
        seed: 1
        problem: {builtin: rastrigin, dimensions: 1000, shift: 1}
        algorithm: {name: de, population: 20, interval: 10}
        stop: {time: 1h}
        """;

    private readonly Workspace workspace = new();

    public InterruptionTests()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It sends POSIX signals.");
        workspace.Write("job.yaml", Endless);
    }

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Ctrl_c_a_kill_and_sigterm_leave_the_answer_alone()
    {
        using (var run = workspace.Start("run job.yaml --out out --threads 1 --json"))
        {
            await run.Says("evaluations [1-9]");
            Assert.Contains("in use by another run", (await workspace.Run("resume out", exitCode: 2)).Errors);
            await Interrupt(run, "INT");
        }

        using (var killed = workspace.Start("resume out --threads 1"))
        {
            await killed.Says("evaluations [1-9]");
            killed.Kill();
        }

        using var last = workspace.Start("resume out --threads 1 --json");
        await last.Says(@"Resuming");
        var generations = (await Interrupt(last, "TERM")).Generations + 100;

        var result = await workspace.Result($"resume out --threads 2 --set stop.generations={generations}");

        Assert.Equal(generations, result.Generations);
        Assert.Equal((await TestJobs.Run(Endless, $"stop.generations={generations}")).Fingerprint, result.Fingerprint);
    }

    [Fact]
    public async Task A_run_killed_before_it_was_stored_is_started_by_resume()
    {
        using (var run = workspace.Start("run job.yaml --out out --set stop.generations=3"))
        {
            await run.Says("Running");
            run.Kill();
        }

        File.Delete(workspace.PathOf("job.yaml"));

        var expected = await TestJobs.Run(Endless, "stop.generations=3");
        Assert.Equal(expected.Fingerprint, (await workspace.Result("resume out")).Fingerprint);
    }

    private static async Task<JobResult> Interrupt(ChildProcess console, string signal)
    {
        console.Signal(signal);
        Assert.Equal(130, await console.Exit());
        Assert.Contains("optcluster resume out", console.Errors);
        var result = JobResult.FromJson(console.Output);
        Assert.Equal(JobStatus.Paused, result.Status);
        return result;
    }
}
