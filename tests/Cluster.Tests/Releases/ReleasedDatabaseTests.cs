using System.Text.Json.Nodes;
using OptCluster.Grains;
using OptCluster.Input;
using OptCluster.Tests.Hosting;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Releases;

/// <summary>
/// A cluster's backup, taken and restored as the manual says. It holds a completed job, a paused one, a running program and
/// half a study.
/// </summary>
[Collection(PostgresFixture.Name)]
public sealed class ReleasedDatabaseTests(PostgresFixture postgres)
{
    private const string Backup = "optcluster.dump";
    private const int Trials = 6;
    private const int ExtendedBudget = 2 * CountedProgram.Budget;

    private static readonly string[] Ids = ["completed", "paused", "running"];

    [Theory, MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public async Task A_new_silo_takes_up_the_jobs_and_the_study(string version)
    {
        using var workspace = new Workspace();
        var database = await postgres.NewDatabase();
        await new Release(version).Unpack("cluster", workspace.PathOf(""), Store);
        await ThrowawayPostgres.RunTool("pg_restore", "--no-owner", $"--dbname={database}", workspace.PathOf(Backup));
        await using var cluster = new LocalCluster(database);
        var program = new CountedProgram(workspace, cluster.Variables);

        await cluster.AddSilo("--allow-code");

        var jobs = await cluster.Connect();
        Assert.Equal(Ids, (await jobs.Jobs()).Select(job => job.Id));
        await AssertExtends(jobs, "completed", workspace.Read("completed.json"));
        await AssertExtends(jobs, "paused", workspace.Read("paused.json"));
        Kept.AssertContinued(JobResult.FromJson(workspace.Read("running.json")), await Finish(jobs, "running"), ExtendedBudget);
        Assert.InRange(program.Calls.Length, 1, ExtendedBudget - CountedProgram.Budget + Trials);
        Assert.Equal(ExtendedBudget, (await jobs.Journal("running", after: null, 2 * ExtendedBudget)).Length);
        await AssertStudyEnds(cluster, workspace.PathOf("study"));
    }

    private static async Task<JobResult> Finish(JobClient jobs, string id) =>
        (await jobs.WaitForEnd(id).WaitAsync(Wait.Limit)).ReadResult();

    private static async Task AssertExtends(JobClient jobs, string id, string json)
    {
        Kept.AssertResult(json, (await jobs.Status(id)).ResultJson);
        var stored = JobResult.FromJson(json);
        await jobs.Resume(id, [$"stop.evaluations={stored.Evaluations + 1_000}"]);
        Kept.AssertContinued(stored, await Finish(jobs, id), stored.Evaluations + 1_000);
    }

    /// <summary>
    /// The folder's own trials are taken away, so they can come back, with their times, only from the database.
    /// </summary>
    private static async Task AssertStudyEnds(LocalCluster cluster, string folder)
    {
        var journal = Path.Combine(folder, "trials.jsonl");
        Dictionary<int, JsonNode> Read() =>
            File.ReadAllLines(journal).Select(line => JsonNode.Parse(line)).ToDictionary(trial => (int)trial["index"]);
        var stored = Read();
        File.Delete(journal);

        await cluster.Run("resume", folder);

        var now = Read();
        Assert.InRange(stored.Count, 1, Trials - 1);
        Assert.Equal(Trials, now.Count);
        Assert.All(stored, trial => Kept.AssertFields(trial.Value, now[trial.Key]));
    }

    private static async Task StoreFormulaJobs(JobClient jobs, string folder)
    {
        await jobs.Submit("completed", SampleJobs.All.Single(sample => sample.Name == "nsga2").Source);
        File.WriteAllText(Path.Combine(folder, "completed.json"), (await jobs.WaitForEnd("completed")).ResultJson);

        const string Endless = "{seed: 1, problem: {builtin: rastrigin, dimensions: 3}, algorithm: pso, stop: {time: 1h}}";
        await jobs.Submit("paused", new JobSource("job.yaml", Endless));
        await Wait.For("an epoch", () => jobs.Status("paused"), view => view.Epochs > 0);
        File.WriteAllText(Path.Combine(folder, "paused.json"), (await jobs.Pause("paused")).ResultJson);
    }

    /// <summary>The program hangs half-way through the study, and so at once when its own job is extended.</summary>
    private async Task Store(string folder)
    {
        using var author = new Workspace();
        var database = author.Variables["OPTCLUSTER_DB"] = await postgres.NewDatabase();
        await using var cluster = new LocalCluster(database);
        _ = new CountedProgram(author, cluster.Variables, mostCalls: CountedProgram.Budget + (Trials / 2));
        CountedProgram.WriteJob(author);
        var silo = await cluster.AddSilo("--allow-code");
        var jobs = await cluster.Connect();
        await StoreFormulaJobs(jobs, folder);
        var source = Job.Load(author.PathOf(CountedProgram.JobFile)).Source;
        await jobs.Submit("running", source with { FileName = CountedProgram.JobFile });
        File.WriteAllText(Path.Combine(folder, "running.json"), (await jobs.WaitForEnd("running")).ResultJson);

        using var study = author.Start($"study {CountedProgram.JobFile} --trials {Trials} --set stop.evaluations=1 --out study");
        await Wait.Until("a trial", () => new FileInfo(author.PathOf("study/trials.jsonl")) is { Exists: true, Length: > 0 });
        study.Kill();
        Directory.Move(author.PathOf("study"), Path.Combine(folder, "study"));
        await jobs.Resume("running", [$"stop.evaluations={ExtendedBudget}"]);
        silo.Process.Signal("TERM");
        await silo.Process.Exit();

        // It is left uncompressed, so that it can be searched for paths.
        await ThrowawayPostgres.RunTool(
            "pg_dump", "--format=custom", "--compress=0", "--exclude-table-data=membership",
            $"--file={folder}/{Backup}", database);
    }
}
