using System.Text.Json;
using OptCluster.Model;
using OptCluster.Problems.Formulas;

namespace OptCluster.Tests.Variables;

public sealed class ConditionTests
{
    private const string Machine = """
        seed: 1
        problem:
          variables:
            kernel: {values: [linear, poly, rbf]}
            degree: {type: integer, min: 2, max: 5, when: kernel == "poly"}
            shift: {type: boolean, when: degree >= 4}
            amount: {min: 0.1, max: 0.3, step: 0.1, when: shift}
            width: {series: E6, min: 1, max: 10, when: kernel != "linear" and not shift}
            trees: {type: integer, min: 1, max: 3, scale: log}
          minimize: value + degree + amount + width
        stop: {evaluations: 1000}
        """;

    [Fact]
    public async Task A_small_space_is_proven_with_one_evaluation_of_each_different_point()
    {
        string[] names = ["kernel", "degree", "shift", "amount", "width", "trees"];
        List<string> seen = [];
        double Watch(Evaluation point)
        {
            seen.Add(string.Join(' ', names.Select(point.Text)));
            return 0;
        }

        var result = await TestJobs.Run(Job.Parse(Machine, Watch));

        // One linear machine, 7 radial ones, 7 of each degree without a shift, and 3 of each high degree with one.
        const int Points = 3 * (1 + 7 + (4 * 7) + (2 * 3));
        Assert.Equal(("exhaustive", "converged"), (result.Islands.Single().Kind, result.StopReason));
        Assert.Equal((Points, Points), (seen.Count, seen.Distinct().Count()));
        Assert.Contains("poly 5 true 0.3  2", seen);
    }

    [Fact]
    public async Task A_real_that_can_be_active_rules_out_a_proof()
    {
        const string Text = "problem: {variables: {a: {type: bool}, x: {min: 0, max: 1, when: a}}, minimize: a - x}";

        var result = await TestJobs.Run(Text, "stop.evaluations=500");

        Assert.Equal(("evaluations", 500), (result.StopReason, result.Evaluations));
    }

    [Fact]
    public async Task An_inactive_variable_is_null_and_a_formula_sees_its_least_value()
    {
        var text = Machine.Replace("stop: {evaluations: 1000}", "  start: {kernel: linear, trees: 2}\nstop: {evaluations: 1}");

        var best = (await TestJobs.Run(Job.Parse(text, _ => 0))).Best;

        Assert.Equal(
            """{"kernel":"linear","degree":null,"shift":null,"amount":null,"width":null,"trees":2}""",
            JsonSerializer.Serialize(best.Variables));
        Assert.Equal(2 + 0.1 + 1, best.Number("objective"));
        Assert.Equal((false, true), (best.IsActive("degree"), best.IsActive("trees")));
    }

    [Fact]
    public void A_condition_sees_an_inactive_variable_at_its_least_value_whatever_its_gene_is()
    {
        var space = Spaces.Read(
            "a: {type: binary}, n: {type: integer, min: 2, max: 9, when: a}, y: {min: 1, max: 5, when: n > 3}");

        Assert.Equal([0, 2, 1, 1, 8, 4, 1, 3, 1], space.Decode([0, 8, 4, 1, 8, 4, 1, 3, 4]));
    }

    [Theory]
    [InlineData("b[k]", "in a when, an index in 'b[k]' is out of range")]
    [InlineData("b[0] / b[1]", "the when of 'y' is NaN")]
    public async Task A_point_whose_condition_fails_is_a_failure_and_gets_no_call(string test, string cause)
    {
        var text = "{seed: 1, problem: {variables: {k: {type: integer, min: 0, max: 2}, b: {type: boolean, size: 2}, "
            + $"y: {{type: binary, when: '{test}'}}}}, minimize: y - k + sum(b)}}}}";
        var calls = 0;

        var formula = await TestJobs.Run(text);
        var code = await TestJobs.Run(Job.Parse(text, _ => ++calls));

        Assert.StartsWith(cause, formula.FirstFailure);
        Assert.StartsWith(cause, code.FirstFailure);
        Assert.Equal(-1, formula.Best.Number("objective"));
        Assert.Equal(code.Evaluations - code.FailedEvaluations, calls);
    }

    [Fact]
    public async Task An_index_in_a_condition_can_be_guarded()
    {
        const string Variables = "k: {type: integer, min: 0, max: 2}, b: {type: boolean, size: 2}, "
            + "y: {type: binary, when: 'b[k] if k < 2 else false'}";

        var result = await TestJobs.Run(Spaces.JobOf(Variables));

        Assert.Equal((12 + 4, 0), (result.Evaluations, result.FailedEvaluations));
    }

    [Theory]
    [InlineData(10, 10_000, 1_024 + 1_023)]
    [InlineData(10, 2_046, double.PositiveInfinity)]
    [InlineData(100_000, 10_000, double.PositiveInfinity)]
    public void Counting_ends_when_the_points_are_too_many_or_the_tests_too_costly(int length, long most, double count)
    {
        var space = Spaces.Read($"b: {{type: boolean, size: 10}}, y: {{type: binary, when: sum(range({length}) * sum(b)) > 0}}");

        Assert.Equal(count, new DistinctPoints(space, most).Count);
    }

    [Fact]
    public void A_fixed_text_holds_only_itself_and_can_be_compared_with_any_other()
    {
        const string Objective = """problem.minimize='(m == "ash") + ("elm" != m) + sum([m, "fir"] == "yew")'""";

        Assert.Single(TestJobs.Read(Spaces.JobOf("m: oak"), Objective).Problem.Space.Variables[0].Choices);
        Assert.Contains("never equal", TestJobs.Refusal(Spaces.JobOf("m: {values: [oak]}"), Objective));
    }

    [Fact]
    public void Threads_can_decode_at_once()
    {
        var space = Spaces.Read("n: {type: integer, min: 0, max: 9}, y: {min: -1, max: 9, when: n % 2 == 1}");

        Parallel.For(0, 200_000, i => Assert.Equal(i % 2 == 1 ? 5 : -1, space.Decode([i % 10, 5])[1]));
    }

    [Fact]
    public void A_variable_interacts_with_those_that_its_condition_reads()
    {
        const string Text = """
            problem:
              variables: {a: {type: bool}, y: {min: 0, max: 1}, x: {min: 0, max: 1, when: a}}
              minimize: a + y + x
            """;

        Assert.Equal([[0, 2], [1]], ((FormulaProblem)TestJobs.Read(Text).Problem).InteractingGroups());
    }

    [Fact]
    public async Task A_choice_can_be_fixed_without_touching_the_formulas_that_test_it()
    {
        var result = await TestJobs.Run(Machine.Replace("value + ", ""), "problem.variables.kernel=rbf");

        Assert.Equal((3 * 7, "rbf"), (result.Evaluations, result.Best.Text("kernel")));
    }
}
