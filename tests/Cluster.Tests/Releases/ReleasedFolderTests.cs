using System.Text.Json.Nodes;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Releases;

/// <summary>The folders of runs and studies, opened by the real console where the jobs' own files no longer are.</summary>
public sealed class ReleasedFolderTests : IDisposable
{
    private const int ExtendedBudget = 3 * CountedProgram.Budget;
    private const int CallsBeforeInterruption = 33;

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory, MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public async Task A_finished_run_writes_its_files_again_and_is_extended(string version)
    {
        await new Release(version).Unpack("finished-run", workspace.PathOf("out"), StoreFinishedRun);
        var (json, history) = (workspace.Read("out/result.json"), Lines("history.csv"));
        var stored = JobResult.FromJson(json);
        Array.ForEach(["result.json", "history.csv", "report.html"], file => File.Delete(workspace.PathOf($"out/{file}")));

        await workspace.Run("resume out");

        Kept.AssertResult(json, workspace.Read("out/result.json"));
        Kept.AssertRows(history, Lines("history.csv"));
        Assert.Contains(stored.Fingerprint, workspace.Read("out/report.html"));
        Kept.AssertContinued(stored, await workspace.Result("resume out --set stop.evaluations=9000"), 9_000);
    }

    [Theory, MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public Task An_interrupted_run_ends_without_paying_twice(string version) => Continue(version, "interrupted-run", "INT");

    /// <summary>Its state is partly in SQLite's write-ahead log, and says that the job is running.</summary>
    [Theory, MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public Task A_killed_run_ends_without_paying_twice(string version) => Continue(version, "killed-run", "KILL");

    [Theory, MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public async Task A_study_gives_the_same_statistics_from_its_stored_trials(string version)
    {
        await new Release(version).Unpack("study", workspace.PathOf("out"), StoreStudy);
        var (stored, trials) = (JsonNode.Parse(workspace.Read("out/result.json")), Lines("trials.csv"));

        Kept.AssertFields(stored, JsonNode.Parse((await workspace.Run("resume out --json")).Output));
        Kept.AssertRows(trials, Lines("trials.csv"));
    }

    private static async Task StoreFinishedRun(string folder)
    {
        using var author = new Workspace();
        Array.ForEach(["fit.yaml", "cooling.csv"], file => File.Copy(Repository.PathOf($"examples/{file}"), author.PathOf(file)));
        await author.Run("run fit.yaml --out out --seed 7 --set stop.evaluations=4000");
        OutputFolder.MoveRun(author, folder);
    }

    /// <summary>Stops an extended run in the middle of an epoch, so that its journal is ahead of its checkpoint.</summary>
    private static async Task StoreStoppedRun(string folder, string signal)
    {
        using var author = new Workspace();
        var program = new CountedProgram(author, author.Variables, CallsBeforeInterruption);
        CountedProgram.WriteJob(author);
        await author.Run($"run {CountedProgram.JobFile} --out out");
        using var console = author.Start($"resume out --slots 1 --set stop.evaluations={ExtendedBudget}");
        await Wait.Until("the program to hang", () => program.Calls.Length > CallsBeforeInterruption);
        console.Signal(signal);
        await console.Exit();
        OutputFolder.MoveRun(author, folder);
    }

    private static async Task StoreStudy(string folder)
    {
        using var author = new Workspace();
        author.Write(
            "job.yaml", "seed: 1\nproblem: {builtin: sphere, dimensions: 2}\nstop: {evaluations: 2000, target: 0.001}\n");
        await author.Run("study job.yaml --trials 4 --sweep algorithm=de,pso --out out");
        OutputFolder.Move(author, folder);
    }

    private async Task Continue(string version, string fixture, string signal)
    {
        var program = new CountedProgram(workspace, workspace.Variables);
        await new Release(version).Unpack(fixture, workspace.PathOf("out"), folder => StoreStoppedRun(folder, signal));
        var (stored, journal) = (JobResult.FromJson(workspace.Read("out/result.json")), Lines("evaluations.csv"));

        Kept.AssertContinued(stored, await workspace.Result("resume out"), ExtendedBudget);

        Kept.AssertRows(journal, Lines("evaluations.csv"));
        Assert.InRange(program.Calls.Length, 1, ExtendedBudget - CountedProgram.Budget);
        Assert.Empty(program.Calls.Intersect(journal.Select(row => row.Split(',')[2])));
    }

    private string[] Lines(string file) => File.ReadAllLines(workspace.PathOf($"out/{file}"));
}
