using OptCluster.Algorithms;
using OptCluster.Input;
using OptCluster.Jobs;

namespace OptCluster.Tests.Constraints;

/// <summary>An equality is closed, whatever the size of its sides, and a result says so if it could not be.</summary>
public sealed class EqualityTests
{
    private const string Can = """
        problem:
          variables: {r: {min: 0.005, max: 0.2}, h: {min: 0.005, max: 0.5}}
          let: {volume: pi * r^2 * h}
          minimize: 2 * pi * r * (r + h)
          constraints: [volume == 250e-6]
        stop: {evaluations: 5000}
        """;

    public static TheoryData<string> Algorithms { get; } =
        [.. Catalogue.Entries.Where(entry => entry.CanSolve(TestJobs.Read(Can).Problem)).Select(entry => entry.Name)];

    [Theory]
    [InlineData("volume == 250e-6")]
    [InlineData("volume - 250e-6 == 0")]
    [InlineData("volume * 1e12 == 250e6")]
    [InlineData("log(volume / 250e-6) == 0")]
    public async Task A_small_can_holds_its_volume_however_that_is_written(string equality)
    {
        var result = await TestJobs.Run(Can, $"problem.constraints.0={equality}");

        Assert.True(result.Best.Feasible);
        Assert.Empty(result.Warnings);
        Assert.Equal(1, result.Best.Number("volume") / 250e-6, 1e-11);
        Assert.Equal(Math.Cbrt(250e-6 / (2 * Math.PI)), result.Best.Number("r"), 1e-7);
    }

    [Theory, MemberData(nameof(Algorithms))]
    public async Task Every_algorithm_closes_an_equality(string algorithm)
    {
        var best = (await TestJobs.Run(Can, $"algorithm={algorithm}")).Best;

        Assert.Equal(1, best.Number("volume") / 250e-6, 1e-11);
        Assert.Equal(0.02196888, best.Number("objective"), 1e-5);
    }

    [Fact]
    public async Task The_tolerance_is_a_share_of_the_smaller_side_and_never_above_the_unscaled_one()
    {
        async Task<double> SlackOf(string equality) =>
            (await TestJobs.Run(Can, $"problem.constraints.0={equality}")).Best.Constraints[0].Slack;

        Assert.Equal(250e-10, await SlackOf("volume == 250e-6"), 1e-15);
        Assert.Equal(250e-10, await SlackOf("0 == 250e-6 - volume"), 1e-15);
        Assert.Equal(1e-4, await SlackOf("1e6 * volume == 250"), 1e-9);
    }

    [Fact]
    public async Task A_tolerance_that_the_job_gives_is_absolute_and_used_to_the_full()
    {
        var result = await TestJobs.Run(Can, "problem.tolerance=1e-4");

        Assert.Equal(150e-6, result.Best.Number("volume"), 1e-10);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public async Task A_job_of_the_first_edition_keeps_the_absolute_tolerance()
    {
        var result = await TestJobs.Run(JobReader.Read(new JobSource("job.yaml", Can) { Edition = null, Seed = 1 }));

        Assert.Equal(150e-6, result.Best.Number("volume"), 1e-10);
    }

    [Theory]
    [InlineData("x == 0.0033, y == 0.0033, x + y == 0.00665", true)]
    [InlineData("x == 1e-5, x >= 5e-5", true)]
    [InlineData("1e-5 * x * y == 5e-5", true)]
    [InlineData("x * y == 250e-6, x^2 + y^2 <= 450e-6", true)]
    [InlineData("x == 1, x^2 <= 0.9999", false)]
    public async Task Equalities_that_can_only_nearly_be_met_are_feasible_and_the_objective_still_counts(string some, bool warns)
    {
        var result = await TestJobs.Run($$"""
            problem:
              variables: {x: {min: 0, max: 2}, y: {min: 0, max: 2}, z: {min: -1, max: 1} }
              minimize: (z - 0.3)^2
              constraints: [{{some}}]
            stop: {evaluations: 5000}
            """);

        Assert.Equal((true, 0.0), (result.Best.Feasible, result.Best.Violation));
        Assert.All(result.Best.Constraints, constraint => Assert.True(constraint.Met));
        Assert.Equal(0.3, result.Best.Number("z"), 1e-6);
        Assert.Equal(warns ? ["tolerance"] : [], result.Warnings.Select(warning => warning.Code));
    }

    [Fact]
    public async Task An_equality_that_has_no_part_in_a_conflict_is_still_closed()
    {
        var result = await TestJobs.Run(Can, "problem.variables.z={min: 0, max: 1}", "problem.constraints.1=z == 1.00005");

        Assert.True(result.Best.Feasible);
        Assert.Equal(1, result.Best.Number("volume") / 250e-6, 1e-11);
    }

    [Fact]
    public async Task An_equality_that_fails_at_nearly_every_random_point_is_closed_too()
    {
        var result = await TestJobs.Run(Can, "problem.constraints.0=volume + 0 * sqrt(1e-7 - (r - 0.034)^2) == 250e-6");

        Assert.Equal(1, result.Best.Number("volume") / 250e-6, 1e-11);
    }

    [Theory, MemberData(nameof(Algorithms))]
    public async Task Shares_add_up_where_a_switch_pins_some_of_them_to_their_bound(string algorithm)
    {
        var result = await TestJobs.Run($$"""
            problem:
              variables: {w: {min: 0, max: 1, size: 5}, held: {type: binary, size: 5} }
              minimize: sum(w^2 * [1, 2, 3, 4, 5])
              constraints: [sum(w) == 1, w <= held, sum(held) <= 2]
            algorithm: {{algorithm}}
            stop: {evaluations: 5000}
            """);

        Assert.True(result.Best.Feasible);
        Assert.Equal(1, result.Best.Numbers("w").Sum(), 1e-13);
    }

    [Fact]
    public async Task A_can_that_the_bounds_keep_too_small_is_as_large_as_they_allow_with_a_warning()
    {
        var result = await TestJobs.Run(Can, "problem.variables.r.max=0.03", "problem.variables.h.max=0.07");

        Assert.Equal(Math.PI * 0.03 * 0.03 * 0.07, result.Best.Number("volume"), 1e-6);
        Assert.Matches("'volume == 250e-6' still differ by 5.*tolerance: 1e-4", Assert.Single(result.Warnings).Message);
    }

    [Fact]
    public async Task An_equality_out_of_reach_reports_its_violation_as_before()
    {
        var best = (await TestJobs.Run(Can, "problem.constraints.0=r == 0.25")).Best;

        Assert.False(best.Feasible);
        Assert.Equal(0.05 - 1e-4, best.Violation, 1e-9);
    }

    [Fact]
    public async Task An_equality_on_outputs_or_on_integers_keeps_the_unscaled_tolerance_and_warns_if_that_is_wide()
    {
        var onOutput = Job.Parse(
            "{seed: 1, problem: {variables: {x: {min: 0, max: 1}}, minimize: x, constraints: [value == 1e-3]}}",
            evaluation => evaluation.Number("x"));
        const string OnInteger = """
            problem: {variables: {n: {type: integer, min: 0, max: 999}}, minimize: n, constraints: [n * 3e-6 == 1e-3]}
            """;

        JobResult[] results = [await TestJobs.Run(onOutput), await TestJobs.Run(OnInteger)];

        Assert.Equal(9e-4, results[0].Best.Number("x"), 1e-9);
        Assert.InRange(results[1].Best.Number("n"), 300, 301);
        Assert.All(results, result => Assert.EndsWith("tolerance: 1e-6.", Assert.Single(result.Warnings).Message));
        Assert.Empty((await TestJobs.Run(OnInteger, "problem.tolerance=1e-4")).Warnings);
    }

    [Fact]
    public async Task A_start_that_uses_up_the_tolerance_is_closed_and_an_answer_as_a_start_is_left_alone()
    {
        const string Shares = """
            problem: {variables: {w: {min: 0, max: 1, size: 3}}, minimize: 'sum(w^2 * [1, 2, 3])', constraints: [sum(w) == 1]}
            stop: {evaluations: 1}
            """;

        var closed = (await TestJobs.Run(Shares, "problem.start={w: [0.5454, 0.2727, 0.18181]}")).Best;
        var again = (await TestJobs.Run(Shares, $"problem.start={{w: {closed.Variables["w"].GetRawText()}}}")).Best;

        Assert.Equal(1, closed.Numbers("w").Sum(), 1e-13);
        Assert.Equal(closed.Numbers("w"), again.Numbers("w"));
    }

    [Fact]
    public async Task A_transport_plan_with_open_bounds_is_closed_and_scores_the_same_as_a_start()
    {
        const string Plan = """
            problem:
              variables: {x: {min: 0, size: [3, 4]}}
              minimize: sum(x * [[4, 6, 9, 2], [7, 3, 8, 5], [1, 9, 4, 6]])
              constraints: ['sum(x, axis=1) == [30, 50, 20]', 'sum(x, axis=0) == [25, 25, 40, 10]']
              start: {x: 1}
            stop: {evaluations: 20000}
            """;

        var best = (await TestJobs.Run(Plan)).Best;
        var again = await TestJobs.Run(Plan, $"problem.start={{x: {best.Variables["x"].GetRawText()}}}", "stop.evaluations=1");

        Assert.Equal(440, best.Number("objective"), 1e-8);
        Assert.Equal(best.Number("objective"), again.Best.Number("objective"));
    }

    [Theory]
    [InlineData(1_000, "sum(w) == 1", "sum(w^2)", 1e-3)]
    [InlineData(300, "sum(w^2) == 3", "-sum(w)", -30)]
    public async Task An_equality_on_many_variables_is_closed_too(int size, string equality, string objective, double least)
    {
        var result = await TestJobs.Run($$"""
            problem: {variables: {w: {min: 0, max: 1, size: {{size}}} }, minimize: {{objective}}, constraints: [{{equality}}]}
            stop: {evaluations: 60000}
            """);

        Assert.Equal(1e-4, result.Best.Constraints[0].Slack, 1e-11);
        Assert.Equal(1, result.Best.Number("objective") / least, 1e-6);
    }
}
