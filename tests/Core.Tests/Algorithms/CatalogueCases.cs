using OptCluster.Algorithms;
using OptCluster.Model;
using OptCluster.Running;

namespace OptCluster.Tests.Algorithms;

/// <summary>Faults that users of other optimisers have reported, tried on every algorithm that takes numbers.</summary>
public sealed class CatalogueCases
{
    public static TheoryData<string> Algorithms { get; } =
        [.. Catalogue.Entries.Where(entry => entry.Handles.HasFlag(ProblemTraits.Numbers)).Select(entry => entry.Name)];

    [Theory, MemberData(nameof(Algorithms))]
    public async Task Failures_are_counted_and_never_win(string algorithm)
    {
        var result = await Run(algorithm, "x: {min: -1, max: 1}", "minimize", "sqrt(x)");

        Assert.InRange(Objective(result), 0, 0.05);
        Assert.InRange(result.FailedEvaluations, 1, result.Evaluations - 1);
    }

    [Theory, MemberData(nameof(Algorithms))]
    public async Task An_objective_that_is_never_a_number_fails_early_with_its_input(string algorithm)
    {
        var result = await Run(algorithm, "x: {min: 1, max: 2}", "minimize", "sqrt(-x)", evaluations: 10_000_000);

        Assert.Equal(JobStatus.Failed, result.Status);
        Assert.InRange(result.Evaluations, 10_000, 15_000);
        Assert.Matches("""is NaN, for the input \{"x":[12]""", result.Error);
    }

    [Theory, MemberData(nameof(Algorithms))]
    public async Task Equal_bounds_fix_a_variable(string algorithm)
    {
        var result = await Run(
            algorithm,
            "x: {min: 2, max: 2}, n: {type: integer, min: 1, max: 1}, y: {min: -1, max: 1}",
            "minimize",
            "y^2 + sqrt(-(x - 2)^2 - (n - 1)^2)");

        Assert.Equal(0, result.FailedEvaluations);
        Assert.Equal(("2", "1"), (Value(result, "x"), Value(result, "n")));
        Assert.InRange(Objective(result), 0, 1e-4);
    }

    [Theory, MemberData(nameof(Algorithms))]
    public async Task A_problem_with_nothing_free_ends_normally(string algorithm) =>
        Assert.Equal(4, Objective(await Run(algorithm, "x: {min: 2, max: 2}", "minimize", "x^2", evaluations: 3_000)));

    [Theory, MemberData(nameof(Algorithms))]
    public async Task An_integer_is_printed_as_one(string algorithm) =>
        Assert.Equal("3", Value(await Run(algorithm, "n: {type: integer, min: -9, max: 9}", "minimize", "(n - 2.6)^2"), "n"));

    [Theory, MemberData(nameof(Algorithms))]
    public async Task A_wide_integer_does_not_overflow(string algorithm)
    {
        var result = await Run(algorithm, "n: {type: integer, min: 0, max: 5e9}", "minimize", "abs(n - 4.5e9)");

        Assert.InRange(Winner(result).Variables["n"].GetInt64(), 4_490_000_000, 4_510_000_000);
    }

    [Theory, MemberData(nameof(Algorithms))]
    public async Task Every_value_of_an_integer_is_equally_likely_at_the_start(string algorithm)
    {
        var job = Read(algorithm, "n: {type: integer, min: 1, max: 3}", "minimize", "n", evaluations: 1);
        var counts = new int[4];
        for (var seed = 0; seed < 900; seed++)
        {
            counts[Winner(await new InProcessRun(job.WithSeed(seed)).Finish()).Variables["n"].GetInt32()]++;
        }

        Assert.All(counts[1..], count => Assert.InRange(count, 245, 355));
    }

    [Theory, MemberData(nameof(Algorithms))]
    public async Task Nothing_outside_the_bounds_is_evaluated(string algorithm)
    {
        var result = await Run(
            algorithm,
            "x: {min: 0, max: 1, size: 5}, y: {min: -3, max: 0.1}",
            "minimize",
            "sum(x) - y + 0 * (sum(sqrt(x) + sqrt(1 - x)) + sqrt(0.1 - y) + sqrt(y + 3))");

        // Arithmetic crossover never leaves the parents' range, so qpga nears a corner only by mutation.
        // A random point scores about 4.
        Assert.Equal(0, result.FailedEvaluations);
        Assert.InRange(Objective(result), -0.1, algorithm == "qpga" ? 0.4 : 0);
    }

    [Theory, MemberData(nameof(Algorithms))]
    public async Task Failures_at_the_start_let_in_no_point_outside_the_bounds(string algorithm)
    {
        var result =
            await Run(algorithm, "x: {min: 1, max: 2, size: 5}", "minimize", "sum(x) + sqrt(x[0] - 1.5)", evaluations: 3_000);

        Assert.InRange(Objective(result), 5.5, 11);
    }

    [Theory, MemberData(nameof(Algorithms))]
    public async Task Choices_are_reported_verbatim(string algorithm)
    {
        const string Values = """{type: choice, values: [al_7075, no, "1.10"]}""";
        var result = await Run(
            algorithm,
            $"a: {Values}, b: {Values}, c: {Values}",
            "maximize",
            """(a == "al_7075") + (b == "no") + (c == "1.10")""");

        Assert.Equal(["\"al_7075\"", "\"no\"", "\"1.10\""], [Value(result, "a"), Value(result, "b"), Value(result, "c")]);
    }

    [Theory, MemberData(nameof(Algorithms))]
    public async Task A_maximum_keeps_its_sign(string algorithm)
    {
        var result = await Run(algorithm, "x: {min: -10, max: 10}", "maximize", "-(x - 1)^2 - 5");

        Assert.InRange(Objective(result), -5.0001, -5);
        Assert.Equal(1, Winner(result).Variables["x"].GetDouble(), 0.01);
    }

    [Theory, MemberData(nameof(Algorithms))]
    public async Task A_constraint_holds_the_answer_back(string algorithm)
    {
        var result = await Run(algorithm, "x: {min: -10, max: 10}", "minimize", "x", "constraints: [x >= 5]");

        Assert.True(Winner(result).Feasible);
        Assert.InRange(Objective(result), 5, 5.01);
    }

    [Theory, MemberData(nameof(Algorithms))]
    public async Task Where_nothing_is_feasible_the_least_violation_is_reported(string algorithm)
    {
        var result = await Run(algorithm, "x: {min: -10, max: 10}", "minimize", "x", "constraints: [x >= 20]");

        Assert.False(Winner(result).Feasible);
        Assert.InRange(Winner(result).Violation, 10, 10.01);
    }

    [Theory, MemberData(nameof(Algorithms))]
    public async Task A_start_at_the_optimum_is_never_lost(string algorithm)
    {
        foreach (var evaluations in new[] { 1, 5_000 })
        {
            const string Start = "start: [{x: [0.123456789, 0.123456789, 0.123456789]}]";
            var result = await Run(
                algorithm, "x: {min: -5, max: 5, size: 3}", "minimize", "sum(abs(x - 0.123456789))", Start, evaluations);

            Assert.Equal(0, Objective(result));
        }
    }

    [Theory, MemberData(nameof(Algorithms))]
    public async Task A_constant_ends_normally_and_twice_the_same(string algorithm)
    {
        foreach (var constraints in new[] { "", "constraints: ['0 * x[0] >= 1']" })
        {
            var job = Read(algorithm, "x: {min: -1, max: 1, size: 3}", "minimize", "7", constraints, 8_000);
            var (first, second) = (await new InProcessRun(job).Finish(), await new InProcessRun(job).Finish());

            Assert.Equal((JobStatus.Completed, 7), (first.Status, Objective(first)));
            Assert.Equal(first.Fingerprint, second.Fingerprint);
        }
    }

    [Theory, MemberData(nameof(Algorithms))]
    public async Task Huge_values_and_bounds_stay_finite(string algorithm)
    {
        var result = await Run(
            algorithm,
            "x: {min: -1e150, max: 1e150, size: 2}",
            "minimize",
            "x[0] * 1e158 + 0 * sqrt(1e150 - abs(x[1]))",
            evaluations: 8_000);

        Assert.Equal(0, result.FailedEvaluations);
        Assert.InRange(Objective(result), double.MinValue, -9e307);
    }

    [Theory, MemberData(nameof(Algorithms))]
    public async Task A_start_steers_the_search_that_follows(string algorithm)
    {
        async Task<double[]> PointsAfter(string start)
        {
            List<double> seen = [];
            double Watch(Evaluation point)
            {
                seen.Add(point.Number("x"));
                return Math.Abs(seen[^1]);
            }

            var text = Text(algorithm, "x: {min: -5, max: 5}", "minimize", "value", $"start: [{{x: {start}}}]", 2_000);
            await TestJobs.Run(Job.Parse(text, Watch));
            return [.. seen.Skip(1)];
        }

        Assert.NotEqual(await PointsAfter("0.0001"), await PointsAfter("-0.0001"));
    }

    /// <summary>An algorithm that needs several objectives gets a constant second one, so its front is the best point.</summary>
    private static string Text(string algorithm, string variables, string goal, string formula, string more, long evaluations)
    {
        var handles = Catalogue.Entries.Single(entry => entry.Name == algorithm).Handles;
        var second = handles.HasFlag(ProblemTraits.OneObjective) ? "" : ", zero: 0";
        return $$"""
            seed: 1
            problem:
              variables: {{{variables}}}
              {{goal}}: {objective: '{{formula}}'{{second}}}
              {{more}}
            algorithm: {{algorithm}}
            stop: {evaluations: {{evaluations}}}
            """;
    }

    private static Job Read(
        string algorithm, string variables, string goal, string formula, string more = "", long evaluations = 20_000) =>
        TestJobs.Read(Text(algorithm, variables, goal, formula, more, evaluations));

    private static ValueTask<JobResult> Run(
        string algorithm, string variables, string goal, string formula, string more = "", long evaluations = 20_000) =>
        new InProcessRun(Read(algorithm, variables, goal, formula, more, evaluations)).Finish();

    private static Solution Winner(JobResult result) => result.Best ?? Assert.Single(result.Front);

    private static double Objective(JobResult result) => Winner(result).Objectives["objective"];

    private static string Value(JobResult result, string variable) => Winner(result).Variables[variable].GetRawText();
}
