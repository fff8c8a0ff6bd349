using OptCluster.Algorithms;
using OptCluster.Input;
using OptCluster.Jobs;
using OptCluster.Model;
using OptCluster.Running;
using OptCluster.Tests.Formulas;

namespace OptCluster.Tests.Algorithms;

/// <summary>What the engine promises, for every algorithm in the catalogue on every kind of problem that it takes.</summary>
public sealed class CataloguePromises
{
    private const string Mixed =
        "x: {min: -5, max: 5, size: 6}, n: {type: integer, min: 0, max: 9}, k: {type: choice, values: [1, 2.5, 4]}";
    private const string Bumpy = "'sum(x^2 - 3 * cos(2 * pi * x)) + (n - k)^2 + sqrt(x[0] + 4)'";

    private static readonly Dictionary<string, string> Problems = new()
    {
        ["reals"] = "{builtin: rastrigin, dimensions: 9, shift: 3}",
        ["mixed"] = $"{{variables: {{{Mixed}}}, minimize: {Bumpy}, constraints: ['sum(x) >= 1', 'x[1] == 2 * x[2]']}}",
        ["front"] =
            $"{{variables: {{{Mixed}}}, minimize: {{a: {Bumpy}}}, maximize: {{b: 'sum(x)'}}, constraints: ['x[1] <= x[2]']}}",
        ["order"] =
            "{variables: {p: {type: permutation, size: 12}, y: {min: 0, max: 1}}, minimize: 'sum(abs(p[1:] - p[:-1] - y)^1.5)'}",
        ["tour"] = "{tsplib: points.tsp}",
    };

    public static TheoryData<string, string> Pairs { get; } =
    [
        .. from problem in Problems.Keys
           let traits = Read("auto", problem, "evaluations: 1").Problem
           from entry in Catalogue.Entries
           where entry.CanSolve(traits)
           select (entry.Name, problem),
    ];

    public static TheoryData<string> Algorithms { get; } = [.. Catalogue.Entries.Select(entry => entry.Name)];

    [Theory, MemberData(nameof(Algorithms))]
    public void Every_algorithm_meets_some_problem_here_and_refuses_the_others_by_naming_one_that_can(string algorithm)
    {
        var solvable = Pairs.Where(pair => pair.Data.Item1 == algorithm).Select(pair => pair.Data.Item2).ToList();

        Assert.NotEmpty(solvable);
        foreach (var problem in Problems.Keys.Except(solvable))
        {
            Assert.Contains(
                "Use one that can: auto",
                Assert.Throws<InputException>(() => Read(algorithm, problem, "evaluations: 1")).Message);
        }
    }

    [Theory, MemberData(nameof(Pairs))]
    public async Task A_budget_is_met_exactly(string algorithm, string problem)
    {
        foreach (var budget in new[] { 1, 2, 103, 4_999 })
        {
            var result = await new InProcessRun(Read(algorithm, problem, $"evaluations: {budget}")).Finish();

            Assert.Equal((budget, "evaluations"), (result.Evaluations, result.StopReason));
            Assert.Equal(budget, result.Islands.Sum(island => island.Evaluations));
        }
    }

    [Theory, MemberData(nameof(Pairs))]
    public Task Threads_and_a_restart_after_every_epoch_leave_the_answer_alone(string algorithm, string problem) =>
        Replay.AssertSame(Read(algorithm, problem, "evaluations: 30000"));

    [Theory, MemberData(nameof(Pairs))]
    public async Task Another_seed_gives_another_search(string algorithm, string problem)
    {
        var job = Read(algorithm, problem, "evaluations: 103");
        async Task<double[]> PointsFound(long seed)
        {
            var run = new OpenRun(job.WithSeed(seed));
            await run.Finish();

            // The best point alone may be the optimum for both seeds.
            return [.. run.Reports.SelectMany(report => report.Best.Genes.Concat(run.SavedMembersOf(report.Island).Genes))];
        }

        var first = await PointsFound(seed: 1);

        Assert.Equal(first, await PointsFound(seed: 1));
        Assert.NotEqual(first, await PointsFound(seed: 2));
    }

    [Theory, MemberData(nameof(Pairs))]
    public async Task Generations_or_a_stall_end_a_job_that_has_no_budget(string algorithm, string problem)
    {
        var limited = await new InProcessRun(Read(algorithm, problem, "generations: 23")).Finish();
        var stalled = await new InProcessRun(Read(algorithm, problem, "stall: 300, evaluations: 2e6")).Finish();

        Assert.Equal((23, "generations"), (limited.Generations, limited.StopReason));
        Assert.Equal("stall", stalled.StopReason);
    }

    [Theory, MemberData(nameof(Pairs))]
    public async Task A_finished_job_is_extended_from_its_saved_islands_as_from_those_in_memory(string algorithm, string problem)
    {
        var job = Read(algorithm, problem, "evaluations: 1003");
        var extended = JobReader.Read(job.Source with { Extensions = ["stop.evaluations=9001"] });
        var (inMemory, rebuilt) = (new OpenRun(job), new OpenRun(job));
        await inMemory.Finish();
        var before = await rebuilt.Finish();
        var standingBefore = rebuilt.Ledger.Standing;

        inMemory.Extend(extended);
        rebuilt.Extend(extended);
        rebuilt.RebuildIslands();
        var after = await rebuilt.Finish();

        Assert.Equal(9_001, after.Evaluations);
        Assert.Equal((await inMemory.Finish()).Fingerprint, after.Fingerprint);
        Assert.Equal(Replay.Summarise(job, inMemory.Reports), Replay.Summarise(job, rebuilt.Reports));

        // The islands of the first run go on working, and get further. A local search may have solved an ordering already.
        Assert.True(after.Islands.Take(before.Islands.Count).Sum(island => island.Evaluations) > before.Evaluations);
        Assert.False(standingBefore.Beats(rebuilt.Ledger.Standing));
        Assert.True(rebuilt.Ledger.Standing.Beats(standingBefore) || problem is "order" or "tour");
    }

    [Theory, MemberData(nameof(Pairs))]
    public async Task Every_saved_member_scores_what_is_stored_with_it(string algorithm, string problem)
    {
        var job = Read(algorithm, problem, "evaluations: 3001");
        var run = new OpenRun(job);
        var result = await run.Finish();

        // An island that works on a part of the problem has scores that only it can check.
        var populations = result.Islands
            .Where(island => island is { Part: null, Evaluations: > 0 })
            .Select(island => run.SavedMembersOf(island.Index));

        Assert.All([run.Ledger.Best, .. populations], members => AssertScoresAreTrue(job.Problem, members));
    }

    private static void AssertScoresAreTrue(Problem problem, Population members)
    {
        foreach (var member in Enumerable.Range(0, members.Count).Where(member => !members.FitnessOf(member).IsFailed))
        {
            var stored = members.ScoreOf(member);
            var objectives = stored.Objectives.ToArray().Select((value, i) => problem.Objectives[i].Orient(value));

            Assert.Equal([.. objectives, .. stored.Constraints], problem.At(members.GenesOf(member).ToArray())[0]);
        }
    }

    private static Job Read(string algorithm, string problem, string stop)
    {
        var points =
            string.Concat(Enumerable.Range(1, 40).Select(node => $"{node} {node * 37 % 101} {node * node * 13 % 103}\n"));
        var file = $"TYPE: TSP\nDIMENSION: 40\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{points}EOF\n";
        var source =
            new JobSource("job.yaml", $"{{seed: 1, problem: {Problems[problem]}, algorithm: {algorithm}, stop: {{{stop}}}}}");
        return JobReader.Read(source with { Files = [new JobFile("points.tsp", System.Text.Encoding.UTF8.GetBytes(file))] });
    }
}
