using OptCluster.Algorithms;
using OptCluster.Jobs.Results;
using OptCluster.Model;
using OptCluster.Running;
using OptCluster.Search;

namespace OptCluster.Tests.Search;

public sealed class EvidenceTests
{
    private const string Digit = "{problem: {variables: {n: {type: integer, min: 0, max: 9}}, minimize: (n - 2.6)^2}}";
    private const string Bowl = "{problem: {variables: {x: {min: -5, max: 5, size: 3}}, minimize: 'sum((x - 0.31415926)^2)'}}";

    public static TheoryData<string> ForNumbers { get; } =
        [.. Catalogue.Entries.Where(entry => entry.CanSolve(TestJobs.Read(Bowl).Problem)).Select(entry => entry.Name)];

    [Theory]
    [InlineData(true)]
    [InlineData(true, "stop.evaluations=10")]
    [InlineData(true, "problem.constraints=[n >= 20]")]
    [InlineData(true, "problem.minimize=sqrt(n - 3)")]
    [InlineData(true, "problem.minimize={a: n, b: (n - 5)^2}", "stop.evaluations=2000")]
    [InlineData(true, "problem.variables.k={type: choice, values: [a, b, c]}", "algorithm=de", "stop.evaluations=2000")]
    [InlineData(true, "problem.variables.n.max=4999", "stop.evaluations=5000")]
    [InlineData(true, "problem.variables.n={min: 0.5, max: 2, step: 0.1}", "algorithm=de", "stop.evaluations=2000")]
    [InlineData(true, "problem.variables.k={type: integer, min: 1, max: 40, scale: log, when: n > 7}")]
    [InlineData(false, "problem.variables.n={type: integer, min: 1, max: 900, scale: log}", "stop.evaluations=800")]
    [InlineData(true, "problem.variables.n={type: integer, min: 1, max: 9, scale: log}", "algorithm=de", "stop.evaluations=900")]
    [InlineData(false, "problem.variables.n.max=199", "problem.minimize={a: n, b: -n}", "stop.evaluations=20000")]
    [InlineData(false, "stop.evaluations=9")]
    [InlineData(false, "problem.variables.n.max=4999", "stop.evaluations=5000", "problem.start=[n: 1]")]
    [InlineData(false, "problem.variables.n.max=3999", "algorithm=de", "stop.evaluations=8000")]
    [InlineData(false, "problem.variables.x={min: 0, max: 1}", "stop.evaluations=2000")]
    [InlineData(false, "problem.minimize=sqrt(-1 - n)")]
    public async Task An_answer_is_proven_when_every_point_was_tried(bool isProven, params string[] changes)
    {
        foreach (var seed in Enumerable.Range(1, 5))
        {
            var result = await TestJobs.Run(TestJobs.Read(Digit, changes).WithSeed(seed));

            Assert.Equal(isProven, result.Proven);
            Assert.Empty(result.Warnings);
        }
    }

    [Theory, MemberData(nameof(ForNumbers))]
    public async Task A_proof_comes_with_the_last_point_and_no_sooner(string algorithm)
    {
        HashSet<(double, double)> tried = [];
        var job = Job.Parse(
            "{seed: 1, problem: {variables: {n: {type: integer, min: -3, max: 3}, k: {type: choice, values: [1, 5, 2]}}}, "
            + $"algorithm: {algorithm}, stop: {{evaluations: 1500}}}}",
            point =>
            {
                tried.Add((point.Number("n"), point.Number("k")));
                return point.Number("n");
            });
        var run = new InProcessRun(job);

        while (await run.Advance())
        {
            run.Reload();
            Assert.Equal(tried.Count == 21, Evidence.Proves(job, run.Loop.Ledger));
        }
    }

    [Theory, MemberData(nameof(ForNumbers))]
    public async Task Every_algorithm_warns_of_a_late_feasible_point(string algorithm)
    {
        var result = await TestJobs.Run(FeasibleFrom(27_000, algorithm, "evaluations: 30000"));

        Assert.Equal("budget", Assert.Single(result.Warnings).Code);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("cmaes")]
    [InlineData("de")]
    [InlineData("pso")]
    public async Task The_first_feasible_point_is_timed_exactly_on_one_island(string algorithm)
    {
        var run = new InProcessRun(FeasibleFrom(227, $"{{name: {algorithm}, islands: 1}}", "evaluations: 300"));

        var result = await run.Finish();

        Assert.Equal(227, run.Loop.Ledger.FirstFeasible);
        var warning = Assert.Single(result.Warnings);
        Assert.Equal("budget", warning.Code);
        Assert.Contains("evaluation 227 of 300. Raise stop.evaluations to 1000 or more", warning.Message);
    }

    [Fact]
    public async Task Islands_in_one_epoch_count_as_advancing_in_step()
    {
        // The islands run one after another here, so this is the eleventh call of the last of four.
        var run = new InProcessRun(FeasibleFrom(236, "{name: de, islands: 4}", "evaluations: 300"));

        await run.Finish();

        Assert.Equal((1, 41), (run.Loop.Ledger.Epoch, run.Loop.Ledger.FirstFeasible));
    }

    [Theory]
    [InlineData(150, "evaluations: 300", null)]
    [InlineData(151, "evaluations: 300", "Raise stop.evaluations to 700 or more")]
    [InlineData(90, "generations: 9", "Raise stop.generations to 40 or more")]
    [InlineData(227, "evaluations: 300, target: 10", null)]
    [InlineData(301, "evaluations: 300", null)]
    [InlineData(1, "evaluations: 1", null)]
    public async Task Only_a_limit_mostly_spent_before_a_feasible_point_earns_a_warning(int call, string stop, string? advice)
    {
        var result = await TestJobs.Run(FeasibleFrom(call, "{name: de, islands: 1, population: 10}", stop));

        Assert.Equal(advice is null ? 0 : 1, result.Warnings.Count);
        Assert.All(result.Warnings, warning => Assert.Contains(advice, warning.Message));
    }

    [Fact]
    public async Task A_proof_earns_no_warning_however_late_its_feasible_point()
    {
        var calls = 0;
        var job = Job.Parse(
            "{problem: {variables: {n: {type: integer, min: 0, max: 9}}, constraints: [value <= 0]}, stop: {evaluations: 10}}",
            _ => ++calls < 10 ? 1 : 0);

        var result = await TestJobs.Run(job);

        Assert.True(result is { Proven: true, Best.Feasible: true, Warnings: [] });
    }

    [Fact]
    public async Task A_ledger_that_was_feasible_before_it_kept_evidence_does_not_guess()
    {
        var job = TestJobs.Read(Bowl, "problem.constraints=['x[0] >= 1']", "stop.evaluations=5000");
        var run = new InProcessRun(job);
        await run.Advance();
        Assert.NotNull(run.Loop.Ledger.FirstFeasible);
        run.Loop.Ledger.FirstFeasible = null;

        await run.Finish();

        Assert.Null(run.Loop.Ledger.FirstFeasible);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("cmaes")]
    [InlineData("lshade")]
    [InlineData("memetic")]
    [InlineData("{name: de, population: 10}")]
    public async Task A_search_that_was_handed_a_point_is_no_witness_for_it(string algorithm)
    {
        // Nothing leads to the well, so only a search that knows the start can get into it.
        var job = TestJobs.Read(
            Bowl,
            "problem.minimize='where(max(abs(x - 4)) < 0.01, sum((x - 4)^2) - 100, sum(x^2))'",
            "problem.start=[x: 4.001]",
            $"algorithm={algorithm}");
        var run = new InProcessRun(job);

        var result = await run.Finish();

        var arrivals = Evidence.Of(job, run.Loop.Ledger).Arrivals;
        Assert.True(result.Best.Objectives["objective"] < -99);
        Assert.NotEmpty(arrivals);
        Assert.All(arrivals, arrival => Assert.True(arrival.To >= 0));
    }

    [Theory]
    [InlineData("{builtin: rastrigin, dimensions: 4}")]
    [InlineData("{tsplib: drill.tsp}")]
    public async Task Evidence_survives_a_restart_after_every_epoch(string problem)
    {
        var job = TestJobs.Read($"{{problem: {problem}, stop: {{evaluations: 30000}}}}");
        var (unbroken, restarted) = (new InProcessRun(job), new InProcessRun(job));

        await unbroken.Finish();
        while (await restarted.Advance())
        {
            restarted.Reload();
        }

        var arrivals = Evidence.Of(job, unbroken.Loop.Ledger).Arrivals;
        Assert.NotEmpty(arrivals);
        Assert.Equal(arrivals, Evidence.Of(job, restarted.Loop.Ledger).Arrivals);
    }

    [Fact]
    public void An_island_keeps_only_its_best_feasible_arrivals()
    {
        var starts = new FreshStarts();
        foreach (var value in Enumerable.Range(0, 100).Select(start => start * 37 % 100))
        {
            starts.Begin();
            starts.See(new Fitness(1, 500));
            starts.See(new Fitness(value == 0 ? 0.5 : 0, value));
            starts.End();
            starts.See(new Fitness(0, -1));
        }

        Assert.Equal(Enumerable.Range(1, 8).Select(value => new Arrival(500, value)), starts.Arrivals);
    }

    private static Job FeasibleFrom(int call, string algorithm, string stop)
    {
        var calls = 0;
        return Job.Parse(
            "{seed: 1, problem: {variables: {x: {min: 0, max: 1, size: 4}}, minimize: sum(x), constraints: [value <= 0]}, "
            + $"algorithm: {algorithm}, stop: {{{stop}}}}}",
            _ => ++calls < call ? 1 : 0);
    }
}
