using System.Text.RegularExpressions;
using OptCluster.Running;

namespace OptCluster.Tests.Constraints;

/// <summary>The unit of a constraint steers neither the search nor the word "binding", but results stay in that unit.</summary>
public sealed class ConstraintUnitTests
{
    private const string Apart = """
        seed: 1
        problem:
          variables: {x: {min: 0, max: 1}, y: {min: 0, max: 1}}
          minimize: x
          constraints: [1000 * x^2 >= 2000, y^2 >= 3]
        stop: {evaluations: 3000}
        """;

    public static TheoryData<int> Cec2006 { get; } = [.. Enumerable.Range(1, 13)];

    public static TheoryData<int> Cec2006WithInequalitiesAlone { get; } = [1, 4, 6, 7, 8, 9, 10, 12];

    [Theory, MemberData(nameof(Cec2006))]
    public async Task Each_problem_of_cec2006_is_solved(int number) =>
        Assert.Equal("target", (await TestJobs.Run(Cec2006Text(number))).StopReason);

    [Theory, MemberData(nameof(Cec2006WithInequalitiesAlone))]
    public async Task A_constraint_in_another_unit_takes_about_as_many_evaluations(int number)
    {
        var text = Cec2006Text(number);
        var first = Regex.Match(text, "- (.*) ([<>]=) (.*)");
        string Scaled(string factor) =>
            text.Replace(first.Value, first.Result($"- {factor} * ($1) $2 {factor} * ($3)"));

        var plain = await MedianEvaluations(text);

        Assert.InRange(await MedianEvaluations(Scaled("1e6")) / plain, 0.75, 1.25);
        Assert.InRange(await MedianEvaluations(Scaled("1e-6")) / plain, 0.75, 1.25);
    }

    /// <summary>A power of two changes no rounding, so the whole search must be the same.</summary>
    [Theory]
    [InlineData("auto", "minimize: cost", 400)]
    [InlineData("auto", "minimize: cost", 6000)]
    [InlineData("auto", "minimize: cost, start: {x: 1}", 6000)]
    [InlineData("auto", "minimize: {a: cost, b: 'x[0]'}", 3000)]
    [InlineData("{name: de, islands: 3, interval: 5}", "minimize: cost", 12000)]
    public async Task The_unit_of_an_output_leaves_the_search_alone(string algorithm, string goal, int evaluations)
    {
        Job InUnit(double unit) => Job.Parse(
            $$"""
            seed: 1
            problem: {variables: {x: {min: -5, max: 5, size: 6} }, {{goal}}, constraints: [near <= 0, far <= 0]}
            algorithm: {{algorithm}}
            stop: {evaluations: {{evaluations}}}
            """,
            ["cost", "near", "far"],
            evaluation =>
            {
                var x = evaluation.Numbers("x");
                evaluation.Report("cost", x.Sum());
                evaluation.Report("near", unit * (x[..3].Sum(each => (each - 2) * (each - 2)) - 0.1));
                evaluation.Report("far", x[3..].Sum(each => (each + 3) * (each + 3)) - 0.1);
            });

        var plain = await TestJobs.Run(InUnit(1));

        Assert.True((plain.Best ?? plain.Front[0]).Feasible);
        Assert.Equal(plain.Fingerprint, (await TestJobs.Run(InUnit(1 << 20))).Fingerprint);
        Assert.Equal(plain.Fingerprint, (await TestJobs.Run(InUnit(1.0 / (1 << 20)))).Fingerprint);
        await Replay.AssertSame(InUnit(1 << 20));
    }

    [Fact]
    public async Task The_result_and_the_history_give_the_violation_in_the_constraints_own_units()
    {
        var run = new InProcessRun(TestJobs.Read(Apart));

        var best = (await run.Finish()).Best;

        Assert.Equal(1002, best.Violation, 1e-6);
        Assert.Equal([-1000, -2], best.Constraints.Select(constraint => Math.Round(constraint.Slack, 6)));
        var standings = run.Loop.History().SelectMany(entry => entry.Islands.Append(entry.Standing));
        Assert.All(standings.Where(standing => !standing.IsFailed), standing => Assert.InRange(standing.Violation, 1002, 2003));
    }

    [Theory]
    [InlineData("1e-9 * x >= 2e-9", true)]
    [InlineData("1e12 * x^2 >= 4e12 + 1", true)]
    [InlineData("x * y <= 0", true)]
    [InlineData("x + y <= y", true)]
    [InlineData("1e-9 * x <= 5e-9", false)]
    [InlineData("x - 0.5 >= 0", false)]
    [InlineData("x + 1e6 >= 1e6 + 0.5", false)]
    [InlineData("x^4 + y^4 <= 100", false)]
    [InlineData("x^2 + y^2 - x - y - 9 <= 0", false)]
    [InlineData("x * y >= 0", false)]
    public async Task Whether_a_constraint_binds_depends_neither_on_its_unit_nor_on_wide_bounds(string constraint, bool binds)
    {
        var result = await TestJobs.Run($$"""
            problem:
              variables: {x: {min: -1000, max: 1000}, y: {min: -1000, max: 1000} }
              minimize: (x - 1)^2 + (y - 1)^2
              constraints: [{{constraint}}]
            stop: {evaluations: 5000}
            """);

        Assert.Equal((true, binds), (result.Best.Constraints[0].Met, result.Best.Constraints[0].Binding));
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e9)]
    public async Task Whether_a_constraint_on_an_output_binds_does_not_depend_on_its_unit(double unit)
    {
        var constraints = FormattableString.Invariant($"gap >= 0, level >= {3 * unit}, level <= {3.1 * unit}, room >= 0");
        var job = Job.Parse(
            $"{{seed: 1, problem: {{variables: {{x: {{min: 0, max: 9}}}}, minimize: x, constraints: [{constraints}]}}}}",
            ["gap", "level", "room"],
            evaluation =>
            {
                var x = evaluation.Number("x");
                evaluation.Report("gap", unit * ((x * x) - 9));
                evaluation.Report("level", unit * x);
                evaluation.Report("room", unit * (3.1 - x));
            });

        Assert.Equal([true, true, false, false], (await TestJobs.Run(job)).Best.Constraints.Select(each => each.Binding));
    }

    private static string Cec2006Text(int number) =>
        File.ReadAllText(Repository.PathOf($"tests/cases/cec2006/g{number:00}.yaml"));

    private static async Task<double> MedianEvaluations(string text)
    {
        var job = TestJobs.Read(text);
        var results = await Task.WhenAll(Enumerable.Range(1, 9).Select(seed => TestJobs.Run(job.WithSeed(seed))));
        return results.Select(result => result.Evaluations).Order().ElementAt(4);
    }
}
