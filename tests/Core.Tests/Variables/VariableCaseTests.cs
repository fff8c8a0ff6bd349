using OptCluster.Jobs;

namespace OptCluster.Tests.Variables;

/// <summary>Jobs as their authors would write them, with default settings. A target only saves the rest of the budget.</summary>
public sealed class VariableCaseTests
{
    public static TheoryData<int> Seeds { get; } = [1, 2, 3, 4, 5];

    [Theory, MemberData(nameof(Seeds))]
    public async Task A_step_and_a_log_scale(int seed)
    {
        var best = await Solve("step-and-log", seed);

        Assert.Equal(1.5, best.Number("l1"));
        Assert.Equal(3.1622777e-6, best.Number("lr"), 1e-12);
        Assert.Equal(0.01, best.Number("objective"), 1e-12);
    }

    [Theory, MemberData(nameof(Seeds))]
    public async Task A_fit_without_bounds(int seed) =>
        Assert.Equal(0.19453671, (await Solve("no-bounds", seed)).Number("objective"), 1e-8);

    [Theory]
    [InlineData("{a: 0, k: 0, c: 0}")]
    [InlineData("{a: 1, k: 1, c: 1}")]
    [InlineData("{a: -5, k: -0.1, c: -100}")]
    [InlineData("{a: 1e-4, k: 1e-3, c: 1e-5}")]
    [InlineData("{a: 1e5, k: 100, c: 1e4}")]
    public async Task A_fit_without_bounds_from_a_poor_start(string start)
    {
        foreach (var seed in Enumerable.Range(1, 5))
        {
            Assert.Equal(0.19453671, (await Solve("no-bounds", seed, $"problem.start={start}")).Number("objective"), 1e-8);
        }
    }

    [Theory]
    [InlineData("{}", 1, -3e12)]
    [InlineData("{}", 1e6, 4e-6)]
    [InlineData("{}", 0, 6e23)]
    [InlineData("{min: 0}", 0, 2e-9)]
    [InlineData("{min: 1e-9, scale: log}", 1e-3, 5e8)]
    [InlineData("{max: 1, scale: log}", 0.1, 3e-15)]
    [InlineData("{type: integer}", 1, -123456789)]
    public async Task An_answer_far_from_the_start_is_found(string definition, double start, double answer)
    {
        var text = FormattableString.Invariant(
            $"problem: {{variables: {{x: {definition}}}, minimize: (x / {answer} - 1)^2, start: {{x: {start}}}}}");

        var result = await TestJobs.Run(text, "stop.evaluations=20000");

        Assert.Equal(1, result.Best.Number("x") / answer, 1e-9);
    }

    [Fact]
    public async Task An_answer_at_the_finite_end_of_an_open_range_is_exact()
    {
        var result = await TestJobs.Run(
            "problem: {variables: {x: {min: 0.3}, y: {max: 7.1}}, minimize: x - y, start: {x: 50, y: -2}}",
            "stop.evaluations=5000");

        Assert.Equal((0.3, 7.1), (result.Best.Number("x"), result.Best.Number("y")));
    }

    [Theory, MemberData(nameof(Seeds))]
    public async Task Log_integers_are_found_exactly_at_both_ends_of_a_wide_range(int seed)
    {
        const string Text = """
            problem:
              variables: {n: {type: integer, min: 1, max: 1e9, scale: log, size: 3}}
              minimize: sum(abs(log(n / [2, 777, 123456789])))
            stop: {evaluations: 30000, target: 0}
            """;

        var result = await TestJobs.Run(Text, $"seed={seed}");

        Assert.Equal([2, 777, 123456789], result.Best.WholeNumbers("n"));
    }

    [Theory, MemberData(nameof(Seeds))]
    public async Task A_knapsack(int seed) =>
        Assert.Equal(2_743, (await Solve("knapsack", seed, "stop.target=2743")).Number("objective"));

    [Theory, MemberData(nameof(Seeds))]
    public async Task An_assignment_as_a_matrix(int seed) =>
        Assert.Equal(458, (await Solve("matrix-variable", seed, "stop.target=458")).Number("objective"));

    private static async Task<Solution> Solve(string name, int seed, params string[] overrides)
    {
        var job = JobReader.Load(Repository.PathOf($"tests/cases/{name}/job.yaml"), seed, overrides);
        var best = (await TestJobs.Run(job)).Best;

        Assert.Empty(job.Warnings);
        Assert.True(best.Feasible);
        return best;
    }
}
