using OptCluster.Grains;
using OptCluster.Jobs.Results;
using OptCluster.Reports;
using OptCluster.Reports.Text;

namespace OptCluster.Tests.Reports;

public sealed class VerdictTests
{
    private const string Digit = "{problem: {variables: {n: {type: integer, min: 0, max: 9}}, minimize: n}}";
    private const string Bowl = "{problem: {variables: {x: {min: -5, max: 5, size: 3}}, minimize: 'sum((x - 0.31415926)^2)'}}";
    private const string Can = "{problem: {variables: {r: {min: 2, max: 10}, h: {min: 2, max: 20}}, "
        + "minimize: 2 * pi * r * (r + h), constraints: [pi * r^2 * h >= 330]}}";

    public static TheoryData<int> Seeds { get; } = [1, 2, 3, 4, 5];

    [Theory, MemberData(nameof(Seeds))]
    public async Task Ten_points_that_were_all_tried_are_a_proof_with_no_advice(int seed)
    {
        var job = TestJobs.Read(Digit).WithSeed(seed);

        var report = JobReport.Of(job, await Views.OfRun(job));

        Assert.Contains("""<li class="good"><strong>Proven: every point was tried""", report);
        Assert.DoesNotContain("""class="doubtful""", report);
        Assert.DoesNotContain("larger budget", report);
        Assert.DoesNotContain("Wider bounds", report);
    }

    [Theory]
    [InlineData("None meets every constraint.", "problem.constraints=[n >= 20]")]
    [InlineData("None is better. That leaves out 3 evaluations that failed.", "problem.minimize=sqrt(n - 3)")]
    [InlineData("There is no other to add to the front.", "problem.minimize={a: n, b: -n}", "stop.evaluations=2000")]
    public async Task A_proof_says_what_it_proves(string detail, params string[] changes)
    {
        var verdict = await Verdict(TestJobs.Read(Digit, changes));

        Assert.Equal(("Proven: every point was tried", detail), (verdict.Finding, verdict.Detail));
    }

    [Theory]
    [InlineData("{}", "x", "x ran to -.*Give it a min")]
    [InlineData("{min: 0}", "1 / (1 + x)", "x ran to [0-9].*Give it a max")]
    [InlineData("{}", "(x + 1)^2 - x^2 - 2 * x + abs(x - 2)", "x ran to .*rounding errors")]
    [InlineData("{type: integer, min: 0}", "-x", "x ran to [0-9].*Give it a max")]
    public async Task A_variable_that_nothing_limits_is_named_and_not_called_settled(string range, string objective, string words)
    {
        var job = TestJobs.Read($"problem: {{variables: {{x: {range}}}, minimize: {objective}, start: {{x: 1}}}}");

        var warning = Assert.Single((await TestJobs.Run(job)).Warnings);

        Assert.Equal("unbounded", warning.Code);
        Assert.Matches(words, warning.Message);
        Assert.Equal("There may be no best point", (await Verdict(job)).Finding);
    }

    [Theory]
    [InlineData(199, "Every point was tried, but the front is a selection")]
    [InlineData(200, "Proven: every point was tried")]
    public async Task A_front_is_complete_only_if_it_had_room(int archive, string finding)
    {
        var job = TestJobs.Read(
            Digit,
            "problem.variables.n.max=199",
            "problem.minimize={a: n, b: -n}",
            $"algorithm={{name: auto, archive: {archive}}}",
            "stop.evaluations=20000");

        Assert.Equal(finding, (await Verdict(job)).Finding);
    }

    [Fact]
    public async Task Results_that_may_vary_leave_a_doubt()
    {
        var view = await Views.OfRun(TestJobs.Read(Digit));

        var verdict = Verdict(view with { Evidence = view.Evidence with { Gap = ProofGap.Noise } });

        Assert.Equal((Tone.Doubtful, "Every point was tried, but results may vary"), (verdict.Tone, verdict.Finding));
    }

    [Fact]
    public async Task A_view_without_evidence_is_proven_by_an_exhaustive_island_that_finished()
    {
        var finished = await Views.OfRun(TestJobs.Read(Digit));
        var cutShort = await Views.OfRun(TestJobs.Read(Digit, "problem.variables.n.max=9999", "stop.target=5000"));

        Assert.Equal("Proven: every point was tried", Verdict(finished with { Evidence = null }).Finding);
        Assert.Equal("exhaustive", cutShort.ReadResult().Islands.Single().Kind);
        Assert.Equal("Reached the target", Verdict(cutShort with { Evidence = null }).Finding);
    }

    [Theory, InlineData("1e-12"), InlineData("1"), InlineData("1e12")]
    public async Task The_unit_of_the_objective_does_not_change_the_verdict(string factor)
    {
        // Steep walls make the ripples, in which the searches are caught, tiny beside the values at which they set out.
        const string Ripples = "1e-10 * sum(x^2 + 10 - 10 * cos(2 * pi * x)) + sum(max(abs(x) - 50, 0))";
        foreach (var seed in Enumerable.Range(1, 4))
        {
            var bowl = TestJobs.Read(Bowl, $"problem.minimize={factor} * sum((x - 0.31415926)^2)");
            var rough = TestJobs.Read(
                Bowl,
                "problem.variables.x={min: -90, max: 110, size: 12}",
                $"problem.minimize='{factor} * ({Ripples})'",
                "algorithm=cmaes",
                "stop.evaluations=30000");

            var caught = await Views.OfRun(rough.WithSeed(seed));

            Assert.Equal("Settled", (await Verdict(bowl.WithSeed(seed))).Finding);
            Assert.True(caught.ReadResult().Best.Numbers("x").Max(Math.Abs) > 0.5);
            Assert.NotEqual(Tone.Good, Verdict(caught).Tone);
        }
    }

    [Fact]
    public async Task A_call_that_failed_leaves_a_doubt()
    {
        var job = Job.Parse(
            "problem: {variables: {n: {type: integer, min: 0, max: 9}}}",
            point => point.Number("n") == 0 ? throw new TimeoutException() : point.Number("n"));

        var verdict = await Verdict(job);

        Assert.Equal((Tone.Doubtful, "Every point was tried, but 1 evaluation failed"), (verdict.Tone, verdict.Finding));
    }

    [Theory, MemberData(nameof(Seeds))]
    public async Task A_first_feasible_point_at_call_227_of_300_is_no_settled_answer(int seed)
    {
        var calls = 0;
        var job = Job.Parse(
            "{problem: {variables: {x: {min: 0, max: 1, size: 4}}, minimize: '5', constraints: [value <= 0]}, "
            + "stop: {evaluations: 300}}",
            _ => ++calls < 227 ? 1 : 0).WithSeed(seed);

        var report = JobReport.Of(job, await Views.OfRun(job));

        Assert.Contains("""<li class="doubtful"><strong>The budget was too small to tell""", report);
        Assert.Contains("evaluation 227 of 300. Raise stop.evaluations to 1000 or more", report);
        Assert.DoesNotContain("Settled", report);
    }

    [Theory]
    [InlineData(Bowl)]
    [InlineData(Can)]
    [InlineData("{problem: {builtin: sphere, dimensions: 10}}")]
    [InlineData("{problem: {builtin: rosenbrock, dimensions: 5}}")]
    [InlineData("{problem: {variables: {x: {min: -5, max: 5}}, minimize: (x^2 - 2)^2}}")]
    [InlineData("{problem: {variables: {x: {min: -5, max: 5, size: 2}}, minimize: (sum(x) - 1)^2}}")]
    [InlineData("{problem: {tsplib: drill.tsp}}")]
    [InlineData("{problem: {variables: {n: {type: integer, min: 0, max: 99, size: 4}}, maximize: '-sum((n - 7)^2)'}}")]
    [InlineData("{problem: {variables: {p: {type: permutation, size: 7}}, minimize: 'sum(p * range(0, 7))'}}")]
    public async Task The_defaults_settle_an_easy_problem(string yaml)
    {
        foreach (var seed in Enumerable.Range(1, 3))
        {
            Assert.Equal("Settled", (await Verdict(TestJobs.Read(yaml).WithSeed(seed))).Finding);
        }
    }

    [Theory]
    [InlineData("algorithm={name: de, islands: 4, interval: 5}")]
    [InlineData("algorithm={name: pso, islands: 4}", "problem.minimize=1 + sum((x - 0.31415926)^2)")]
    [InlineData("algorithm={name: de, islands: 2, population: 20, matrix: [[1, 0], [0, 1]]}")]
    [InlineData("problem.minimize='7'")]
    public async Task Islands_that_share_points_or_are_few_or_see_a_plateau_confirm_nothing(params string[] changes)
    {
        var verdict = await Verdict(TestJobs.Read(Bowl, changes));

        Assert.Equal((Tone.Neutral, "Stopped improving, but unconfirmed"), (verdict.Tone, verdict.Finding));
        Assert.Contains("another seed", verdict.Detail);
    }

    [Theory]
    [InlineData("0")]
    [InlineData("1e9")]
    public async Task A_search_that_is_stuck_in_a_local_optimum_is_not_settled(string offset)
    {
        var job = TestJobs.Read(
            "{problem: {variables: {x: {min: -4, max: 6, size: 12}}, "
            + $"minimize: '{offset} + sum(x^2 + 10 - 10 * cos(2 * pi * x))'}}, algorithm: cmaes, stop: {{evaluations: 15000}}}}");

        foreach (var seed in Enumerable.Range(1, 5))
        {
            var view = await Views.OfRun(job.WithSeed(seed));

            Assert.True(view.ReadResult().Best.Numbers("x").Max(Math.Abs) > 0.5);
            Assert.NotEqual(Tone.Good, Verdict(view).Tone);
        }
    }

    [Fact]
    public async Task A_view_without_evidence_is_never_settled()
    {
        var view = await Views.OfRun(TestJobs.Read(Can));

        Assert.Equal(Tone.Neutral, Verdict(view with { Evidence = null }).Tone);
    }

    [Theory]
    [InlineData(true, 500, true)]
    [InlineData(false, 1e-9, false)]
    [InlineData(null, 1e-9, true)]
    [InlineData(null, 500, false)]
    public void A_constraint_binds_as_its_result_says_or_else_by_its_slack(bool? binding, double slack, bool binds) =>
        Assert.Equal(binds, Verdicts.Binds(new ConstraintResult { Text = "c", Met = true, Slack = slack, Binding = binding }));

    private static async Task<Check> Verdict(Job job) => Verdict(await Views.OfRun(job));

    private static Check Verdict(JobView view) => SearchVerdict.Of(view, view.ReadResult());
}
