using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Releases;

/// <summary>
/// Runs of the default algorithm on a program, each interrupted in the middle of an epoch. Beside the run's folder, a fixture has
/// the calls that had finished, and the result that its release gave when nothing interrupted it.
/// </summary>
public sealed class ReleasedAutoTests : IDisposable
{
    private const string PaidCalls = "paid-calls.txt";
    private const string Uninterrupted = "uninterrupted.json";
    private const string Bumpy = "'(value - 0.3)^2 + y^2 - cos(9 * y) * cos(7 * value) + (n - 4)^2 / 10'";
    private const string OneObjective = $"minimize: {Bumpy}";
    private const string TwoObjectives = $"minimize: {{a: {Bumpy}, b: 'n - value - y'}}";

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory, MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public async Task A_run_interrupted_in_its_opening_ends_without_paying_twice(string version)
    {
        var stored = await Continue(version, "auto-opening", new Sample(OneObjective, Budget: 650, SlowCall: 28, Calls: 45));

        Assert.Single(stored.Islands);
    }

    [Theory, MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public async Task A_run_interrupted_in_its_portfolio_ends_without_paying_twice(string version)
    {
        var stored = await Continue(version, "auto-portfolio", new Sample(OneObjective, Budget: 800, SlowCall: 470, Calls: 574));

        Assert.Superset(
            new HashSet<string> { "lshade", "sqp", "cmaes", "coordinate" },
            stored.Islands.Select(island => island.Kind).ToHashSet());
    }

    [Theory, MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public async Task A_run_interrupted_on_a_front_ends_without_paying_twice(string version)
    {
        var stored = await Continue(version, "auto-front", new Sample(TwoObjectives, Budget: 400, SlowCall: 130, Calls: 247));

        Assert.True(stored.Front.Count > 1);
    }

    private static async Task Store(string folder, Sample sample)
    {
        using var author = new Workspace();
        CountedProgram.WriteScript(author);
        author.Write("job.yaml", sample.Job);
        _ = new CountedProgram(author, author.Variables);
        File.WriteAllText(Path.Combine(folder, Uninterrupted), (await author.Run("run job.yaml --out whole --json")).Output);

        var program = new CountedProgram(author, author.Variables, sample.Calls);
        author.Variables["SLOW_CALL"] = $"{sample.SlowCall}";
        using var console = author.Start("run job.yaml --out out --slots 1");
        await Wait.Until("the program to hang", () => program.Calls.Length > sample.Calls);
        console.Signal("INT");
        await console.Exit();
        File.WriteAllLines(Path.Combine(folder, PaidCalls), program.Calls[..sample.Calls]);
        OutputFolder.MoveRun(author, Path.Combine(folder, "out"));
    }

    /// <summary>Resumes the stored run to its end, and returns its result as it was stored.</summary>
    private async Task<JobResult> Continue(string version, string fixture, Sample sample)
    {
        var program = new CountedProgram(workspace, workspace.Variables);
        await new Release(version).Unpack(fixture, workspace.PathOf(""), folder => Store(folder, sample));
        var stored = JobResult.FromJson(workspace.Read("out/result.json"));
        var (journal, paid) = (Lines("out/evaluations.csv"), Lines(PaidCalls));

        var finished = await workspace.Result("resume out");

        // The journal, below its header, is ahead of the checkpoint.
        Assert.InRange(stored.Evaluations, 1, journal.Length - 2);
        Kept.AssertContinued(stored, finished, sample.Budget);
        Kept.AssertRows(journal, Lines("out/evaluations.csv"));
        Assert.InRange(program.Calls.Length, 1, sample.Budget - paid.Length);
        Assert.Empty(program.Calls.Intersect(paid));
        Assert.Equal(JobResult.FromJson(workspace.Read(Uninterrupted)).Fingerprint, finished.Fingerprint);
        return stored;
    }

    private string[] Lines(string file) => File.ReadAllLines(workspace.PathOf(file));

    /// <param name="SlowCall">The call that outlasts the time between two checkpoints, so that its epoch ends in one.</param>
    /// <param name="Calls">How many calls finish before the interruption.</param>
    private sealed record Sample(string Objectives, int Budget, int SlowCall, int Calls)
    {
        public string Job => $$"""
            seed: 1
            problem:
              variables: {x: {min: 0, max: 1}, y: {min: -2, max: 2}, n: {type: integer, min: 0, max: 9} }
              program: {command: [sh, model.sh, "{x}", "{y}", "{n}"]}
              {{Objectives}}
              constraints: ['value + y <= 1']
            stop: {evaluations: {{Budget}}}
            """;
    }
}
