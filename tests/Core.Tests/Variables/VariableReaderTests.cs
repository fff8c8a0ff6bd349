using System.Text.Json;
using OptCluster.Input;
using OptCluster.Jobs;
using OptCluster.Model;

namespace OptCluster.Tests.Variables;

public sealed class VariableReaderTests
{
    [Theory]
    [InlineData("x: {min: 0, max: 1, scale: log}", "x.scale asks for a log scale, which cannot reach or cross zero", "min: 1e-6")]
    [InlineData("x: {min: -1, max: 1, log: true}", "x.log asks for a log scale", "same sign")]
    [InlineData("x: {min: [1, 0], max: 9, log: true}", "the range for x[1] from 0 to 9", "same sign")]
    [InlineData("x: {min: -inf, max: 1, log: true}", "from -inf to 1", "same sign")]
    [InlineData("x: {min: 1, max: 9, scale: linear, log: true}", "x.log contradicts scale", "Keep one")]
    [InlineData("x: {min: 1, max: 9, scale: lag}", "x.scale must be one of linear, log", "Did you mean 'log'?")]
    [InlineData("x: {min: 0, max: 1, step: 2}", "x.step is 2, which is wider than the range from 0 to 1", "smaller")]
    [InlineData("x: {min: 0, max: 1, step: 0}", "x.step must be above 0", "leave it out")]
    [InlineData("x: {min: 0, max: 1, step: 1e-20}", "x.step is too fine", "Leave it out")]
    [InlineData("x: {type: integer, min: 0, max: 9, step: 0.5}", "x.step must be a whole number", "leave out type")]
    [InlineData("x: {series: E25, min: 1, max: 9}", "x.series must be one of E6, E12, E24", "E192")]
    [InlineData("x: {series: E6, min: 11, max: 14}", "has no value in the range from 11 to 14", "finer series")]
    [InlineData("x: {series: E6, min: 0, max: 14}", "x.series repeats in every decade", "bounds above 0")]
    [InlineData("x: {series: E6, min: 1, max: 9, step: 1}", "cannot stand with step", "Keep one")]
    [InlineData("x: {min: 0, max: inf}", "x has no finite max, so the job needs a start", "start: [{x: 1}]")]
    [InlineData("x: {}", "the job needs a start", "both min and max")]
    [InlineData("x: {min: inf}", "x.min must be a number or -inf", "'inf'")]
    [InlineData("x: {type: bool, when: e > 0}, e: {min: 0, max: 1}", "uses 'e', which is declared after it", "Move e above x")]
    [InlineData("x: {min: 0, max: 1, when: x > 0}", "the variable itself", "write a constraint")]
    [InlineData("a: {min: 0, max: 9}, x: {type: bool, when: a}", "x.when must be a test", "layers >= 2")]
    [InlineData("a: {type: bool, size: 3}, x: {type: bool, when: a}", "must be one test, but is an array of 3", "Pick")]
    [InlineData("a: {values: [p, q]}, x: {type: bool, when: a == q}", "'q' is not a known name", "quotes")]
    [InlineData("x: {type: boolean, min: 0}", "'min' is not a known key", "size")]
    [InlineData("x: {type: binary, size: [2, 3, 4]}", "x.size must be a length", "[14, 4]")]
    [InlineData("x: {type: binary, size: [1e5, 1e5]}", "more than 100,000 numbers", "limit")]
    [InlineData("x: {type: permutation, size: [2, 3]}", "cannot be a matrix", "one number")]
    [InlineData("x: {min: [0, 0], max: 1, size: [2, 3]}", "x.min must be one number", "each of the 3 columns")]
    [InlineData("x: [0, 1]", "but is a list", "For a range write {min: …, max: …}")]
    [InlineData("x: [oak, ash, elm]", "but is a list", "{values: […]}")]
    [InlineData("x: 1-10", "like {min: 0, max: 1}", "in quotes")]
    [InlineData("x: boolean", "like {min: 0, max: 1}", "{type: boolean}")]
    [InlineData("a: 2, x: a", "or a fixed value", "move it to let")]
    [InlineData("a: 2, x: a/2", "or a fixed value", "move it to let")]
    [InlineData("x: {value: [[1, 2], [3]]}", "x.value must be one value", "equally long rows")]
    public void A_bad_combination_is_refused_with_its_place_and_its_mend(string variables, string cause, string mend)
    {
        var refusal = TestJobs.Refusal(Spaces.JobOf(variables));

        Assert.StartsWith("job.yaml:2:", refusal);
        Assert.Contains(cause, refusal);
        Assert.Contains(mend, refusal);
    }

    [Fact]
    public void A_condition_cannot_use_a_let() =>
        Assert.Contains(
            "'big', which is under let",
            TestJobs.Refusal(Spaces.JobOf("a: {type: bool}, x: {type: bool, when: big}"), "problem.let={big: a > 0}"));

    [Theory]
    [InlineData("x: {min: 0, max: 1, step: 0.1}", "{x: 0.77}", "steps, but is '0.77'. The nearest values are 0.7 and 0.8.")]
    [InlineData("x: {series: E6, min: 1, max: 9}", "{x: 5}", "The nearest values are 4.7 and 6.8.")]
    [InlineData("x: {type: integer, min: 1, max: 9, step: 2}", "{x: 4}", "The nearest values are 3 and 5.")]
    [InlineData("x: {min: 0}", "{x: -1}", "x in point 1 of problem.start must be from 0")]
    [InlineData("x: {scale: log}", "{x: 0}", "must be above 0")]
    [InlineData("x: {}, y: {}", "{x: 1}", "has no value for y")]
    [InlineData("x: {type: bool}", "{x: maybe}", "must be true or false")]
    [InlineData("x: {type: binary, size: [2, 2]}", "{x: [0, 1, 1, 0]}", "a list of 2 rows, each a list of 2 values")]
    [InlineData("x: {min: 0, max: 1, size: 2}", "{x: [0, null]}", "has no value for x[1]")]
    [InlineData("a: {type: bool}, x: {min: 0, max: 1, when: a}", "{a: true, x: null}", "Its condition holds")]
    [InlineData("x: 100", "{x: 80}", "must be the value that it is fixed at")]
    public void A_start_that_the_variables_cannot_take_is_refused(string variables, string start, string cause) =>
        Assert.Contains(cause, TestJobs.Refusal(Spaces.JobOf(variables, start)));

    [Theory]
    [InlineData("x: {min: 1e-7, max: 1, log: true}", "{x: 0.001}", """{"x":0.001}""")]
    [InlineData("x: {}, y: {min: 0}", "{x: -0.7, y: 0}", """{"x":-0.7,"y":0}""")]
    [InlineData("x: {type: integer, min: 1}", "{x: 987654321098765}", """{"x":987654321098765}""")]
    [InlineData("x: {min: 0, max: 1, step: 0.1}", "{x: 3 * 0.1}", """{"x":0.3}""")]
    [InlineData("a: {type: bool}, x: {when: a}", "{a: no, x: 5}", """{"a":false,"x":null}""")]
    [InlineData("x: {values: [null, b]}", "{x: null}", """{"x":"null"}""")]
    [InlineData("x: {values: [p, 2], size: [2, 1]}", "{x: [[2], [p]]}", """{"x":[[2],["p"]]}""")]
    [InlineData("x: {min: 0, max: [[1, 2], [3, 4]]}", "{x: 1}", """{"x":[[1,1],[1,1]]}""")]
    [InlineData("a: 100, b: true, c: al 7075, d: '12', e: 007", "{}", """{"a":100,"b":true,"c":"al 7075","d":"12","e":"007"}""")]
    [InlineData("a: 2^10, b: {value: [1, 2.5]}, c: {value: [true]}", "{a: 1024}", """{"a":1024,"b":[1,2.5],"c":[true]}""")]
    public async Task A_start_is_evaluated_and_reported_as_it_is_written(string variables, string start, string expected)
    {
        var result = await TestJobs.Run(Spaces.JobOf(variables, start), "stop.evaluations=1");

        Assert.Equal(expected, JsonSerializer.Serialize(result.Best.Variables));
    }

    [Theory]
    [InlineData("len: 5 mm", "write {value: 5, unit: mm}")]
    [InlineData("len: 5mm", "write {value: 5, unit: mm}")]
    [InlineData("g: {value: -9.8e0 m/s2}", "write {value: -9.8e0, unit: m/s2}")]
    [InlineData("width: '100.5', x: {type: binary, when: 2 * width > 1}", "If 100.5 is meant as a number, remove its quotes")]
    [InlineData("on: {}, x: {type: binary, when: on}", "'on' is not a boolean")]
    public void A_value_of_the_wrong_kind_is_told_its_mend(string variables, string mend) =>
        Assert.Contains(mend, TestJobs.Refusal(Spaces.JobOf(variables)));

    [Theory, InlineData("'5 mm'"), InlineData("6061T6"), InlineData("grade 5")]
    public void A_text_may_hold_digits(string text) =>
        Assert.Equal(text.Trim('\''), Spaces.Read($"x: {text}").Variables[0].Choices[0].Text);

    [Fact]
    public void A_start_can_pick_among_many_choices_for_many_elements()
    {
        var values = string.Join(", ", Enumerable.Range(0, 20_000).Select(i => $"v{i}"));

        var job = TestJobs.Read(Spaces.JobOf($"c: {{size: 100000, values: [{values}]}}", "{c: v19999}"));

        Assert.Equal(19_999, Assert.Single(job.Spec.Starts[0].Distinct()));
    }

    [Fact]
    public async Task A_fixed_number_is_a_constant_in_formulas()
    {
        var text = Spaces.JobOf("n: 2, x: {type: integer, min: 1, max: 2, size: 3}");

        var result = await TestJobs.Run(text, "problem.minimize=sum(x[:n]) - sum(x[n:])");

        Assert.Equal([1, 1, 2], result.Best.WholeNumbers("x"));
    }

    [Theory]
    [InlineData("x: {min: 1e-4, max: 1}", "scale", "scale: log")]
    [InlineData("x: {min: -1e6, max: -1}", "scale", "scale: log")]
    [InlineData("x: {min: [1, 1], max: [2, 1e5]}", "scale", "for x[1]")]
    [InlineData("x: {type: integer, min: 1, max: 1e6}", "scale", "scale: log")]
    [InlineData("x: {type: integer, min: 10, max: 1e5}", "scale", "scale: log")]
    [InlineData("x: {values: [true, false]}", "choice", "type: boolean")]
    [InlineData("x: {values: [True, False, auto]}", "choice", "type: boolean")]
    [InlineData("x: [16, 32, 64]", "choice", "{values: […]}")]
    public void What_is_probably_a_slip_earns_a_warning(string variables, string code, string mend)
    {
        var warning = Assert.Single(TestJobs.Read(Spaces.JobOf(variables)).Warnings);

        Assert.Equal(code, warning.Code);
        Assert.StartsWith("job.yaml:2:", warning.Message);
        Assert.Contains(mend, warning.Message);
    }

    [Theory]
    [InlineData("x: {min: 0, max: 1e9}")]
    [InlineData("x: {min: -1e-9, max: 1e9}")]
    [InlineData("x: {min: 1, max: 9000}")]
    [InlineData("x: {type: integer, min: 1, max: 10000}")]
    [InlineData("x: {min: 1e-9, max: 1, scale: log}")]
    [InlineData("x: {min: 1e-9, max: 1, scale: linear}")]
    [InlineData("x: {series: E6, min: 1e-9, max: 1}")]
    [InlineData("x: {values: ['true', 'false']}")]
    [InlineData("x: {values: [1_000, 2_000]}")]
    [InlineData("x: {value: [16, 32, 64]}")]
    public void What_is_meant_earns_none(string variables) => Assert.Empty(TestJobs.Read(Spaces.JobOf(variables)).Warnings);

    [Fact]
    public void The_first_edition_infers_no_order()
    {
        var source = new JobSource("job.yaml", Spaces.JobOf("x: {values: [1, 2, 3]}")) { Edition = null };

        Assert.Equal(VariableKind.Choice, JobReader.Read(source).Problem.Space.Kinds[0]);
    }

    [Fact]
    public async Task A_result_has_the_units_and_its_points_can_be_read_by_kind()
    {
        var text = Spaces.JobOf(
            "w: {min: 0, max: 1, unit: mm}, on: {type: bool}, m: {values: [a, b], size: [1, 2]}, x: {size: 2, when: not on}",
            "{w: 1, on: true, m: [[b, a]]}");

        var result = JobResult.FromJson((await TestJobs.Run(text, "stop.evaluations=1")).ToJson());

        Assert.Equal(new Dictionary<string, string> { ["w"] = "mm" }, result.Units);
        Assert.Equal((true, 1, "true"), (result.Best.Flag("on"), result.Best.Number("on"), result.Best.Text("on")));
        Assert.Equal(["b", "a"], result.Best.Texts("m"));
        Assert.Empty(result.Best.Numbers("x"));
        Assert.DoesNotContain("units", (await TestJobs.Run(Spaces.JobOf("x: 1"))).ToJson());
    }
}
