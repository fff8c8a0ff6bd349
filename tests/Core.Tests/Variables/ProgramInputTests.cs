using System.Text;
using OptCluster.Input;
using OptCluster.Jobs;
using OptCluster.Programs;
using OptCluster.Programs.Protocol;

namespace OptCluster.Tests.Variables;

/// <summary>What a program is sent, in its JSON line and in its arguments.</summary>
public sealed class ProgramInputTests
{
    private const string Beam = "b: {min: 1, max: 9}, n: {type: integer, min: 1, max: 9}, m: {values: [oak, ash]}";

    [Theory]
    [InlineData("{min: 0, max: 1}", "1", "1.0", "1")]
    [InlineData("{min: 0, max: 1}", "1e-7", "1E-07", "1E-07")]
    [InlineData("{min: 0, max: 1e30}", "1e30", "1E+30", "1E+30")]
    [InlineData("{min: 4, max: 4}", "4", "4", "4")]
    [InlineData("{min: [0, 4], max: 4}", "4", "[4.0,4]", "[4,4]")]
    [InlineData("{values: [0.5, 1.0]}", "1", "1.0", "1.0")]
    [InlineData("{values: [0.5, 1]}", "1", "1", "1")]
    [InlineData("{values: [1e3, 5]}", "1000", "1000.0", "1e3")]
    [InlineData("{values: [true, false]}", "false", "\"false\"", "false")]
    [InlineData("{min: 0, max: 9, step: 3}", "6", "6.0", "6")]
    [InlineData("{series: E6, min: 1, max: 1e4}", "4700", "4700.0", "4700")]
    [InlineData("{type: integer, min: 1, max: 99, log: true}", "7", "7", "7")]
    [InlineData("{type: boolean}", "false", "false", "false")]
    [InlineData("{type: binary}", "1", "1", "1")]
    [InlineData("{type: boolean, size: [2, 1]}", "[[true], [false]]", "[[true],[false]]", "[[true],[false]]")]
    [InlineData("{values: [a, b], size: 2}", "[b, a]", """["b","a"]""", "[b,a]")]
    [InlineData("{min: 0, max: 1, size: 2, when: false}", "null", "null", "null")]
    [InlineData("{min: 0, max: 1, size: 2, when: range(2) < 1}", "1", "[1.0,null]", "[1,null]")]
    [InlineData("100", "100", "100", "100")]
    [InlineData("100.0", "100", "100.0", "100")]
    [InlineData("true", "true", "true", "true")]
    public void A_value_is_sent_as_what_it_is(string definition, string value, string json, string argument) =>
        Assert.Equal(($"{{\"x\":{json}}}", argument), Sent(Text($"x: {definition}", $"{{x: {value}}}", "{x}")));

    [Fact]
    public void The_first_edition_sends_whole_reals_without_a_point()
    {
        var text = Text("x: {min: 0, max: 1}, c: {values: [0.5, 1.0]}", "{x: 1, c: 1}", "{c}");

        Assert.Equal(("""{"x":1,"c":1}""", "1.0"), Sent(text, edition: null));
    }

    [Fact]
    public void An_argument_can_be_a_row_or_an_element_of_a_matrix()
    {
        const string Variables = "x: {type: integer, min: 0, max: 9, size: [2, 3]}, y: {type: binary, size: 2}";
        const string Start = "{x: [[1, 2, 3], [4, 5, 6]], y: 0}";

        Assert.Equal("[4,5,6] 4 3 {y[0][0]}", Sent(Text(Variables, Start, "{x[1]} {x[1][0]} {x[0, 2]} {y[0][0]}")).Argument);
        Assert.Contains("no such element", TestJobs.Refusal(Text(Variables, Start, "{x[2]}")));
        Assert.Contains("no such element", TestJobs.Refusal(Text(Variables, Start, "{x[0][3]}")));
    }

    [Theory]
    [InlineData("b * n", "6.0", "6")]
    [InlineData("2 * n + 1", "7", "7")]
    [InlineData("ceil(b / 3)", "1", "1")]
    [InlineData("n / 3", "1.0", "1")]
    [InlineData("1.0", "1.0", "1")]
    [InlineData("b > n", "false", "false")]
    [InlineData("m", "\"ash\"", "ash")]
    [InlineData("'[[b, n], [0, 1]]'", "[[2.0,3.0],[0.0,1.0]]", "[[2,3],[0,1]]")]
    public void An_input_follows_the_variables(string formula, string json, string argument) =>
        Assert.Equal(
            ($$"""{"b":2.0,"n":3,"m":"ash","area":{{json}}}""", argument),
            Sent(Text(Beam, "{b: 2, n: 3, m: ash}", "{area}", $"area: {formula}, unsent: b", "area")));

    [Theory]
    [InlineData("c", "2.0")]
    [InlineData("w / 2", "50.0")]
    [InlineData("r + n", "103.0")]
    [InlineData("half", "5.0")]
    [InlineData("2.0 * n", "6.0")]
    [InlineData("n^2.0", "9.0")]
    [InlineData("sqrt(4) * n", "6.0")]
    [InlineData("'sum([0.5, 1.5])'", "2.0")]
    [InlineData("'[1, 2.5][0]'", "1.0")]
    [InlineData("'cumsum([1.0, 2])'", "[1.0,3.0]")]
    [InlineData("'sort([2.0, 1])'", "[1.0,2.0]")]
    [InlineData("range(2.0)", "[0.0,1.0]")]
    [InlineData("2^-n", "0.125")]
    [InlineData("2.0^n", "8.0")]
    [InlineData("2^n", "8")]
    [InlineData("k", "2")]
    [InlineData("w * 2 + n", "203")]
    [InlineData("w // 3", "33")]
    [InlineData("round(r / 3)", "33")]
    [InlineData("n^5 + 2^10", "1267")]
    [InlineData("sum(range(4))", "6")]
    public void The_type_of_an_input_follows_from_its_formula_and_not_from_its_value(string formula, string json)
    {
        const string Variables =
            "c: {values: [1.0, 2.0]}, k: {values: [1, 2]}, n: {type: integer, min: 1, max: 3}, w: 100, r: 100.0, half: 10/2";

        var (line, _) = Sent(Text(Variables, "{c: 2, k: 2, n: 3}", "-", $"sent: {formula}", "sent"));

        Assert.EndsWith($"\"half\":5.0,\"sent\":{json}}}", line);
    }

    [Fact]
    public async Task An_index_out_of_range_in_an_input_is_given_as_the_cause()
    {
        using var program = new ShellProgram("while next; do echo 1; done", "inputs: [ok, bad]", evaluations: 10);

        var result = await program.Run(
            slots: 1, "problem.variables={k: {type: integer, min: 2, max: 3}}", "problem.let={ok: k + 1, bad: '[1, 2, 3][k]'}");

        Assert.StartsWith("in an input, an index in '[1, 2, 3][k]' is out of range", result.FirstFailure);
        Assert.Equal("""{"k":2,"ok":3,"bad":3}""", Assert.Single(program.Calls));
    }

    [Theory, InlineData(true), InlineData(false)]
    public async Task A_program_whose_results_may_vary_proves_nothing(bool caches)
    {
        using var program = new ShellProgram("while next; do echo 1; done", $"cache: {caches}", evaluations: 10);

        var result = await program.Run(slots: 1, "problem.variables={k: {type: integer, min: 1, max: 3}}");

        Assert.Equal((3, caches), (program.Calls.Distinct().Count(), result.Proven));
    }

    [Theory]
    [InlineData("area: b, twice: 2 * value, more: twice + b", "more", "'more', which reads an output")]
    [InlineData("area: b", "aera", "Did you mean 'area'?")]
    [InlineData("area: b", "b", "is sent anyway")]
    [InlineData("area: b", "area, area", "'area' twice")]
    public void An_input_that_cannot_be_sent_is_refused(string lets, string inputs, string cause) =>
        Assert.Contains(cause, TestJobs.Refusal(Text(Beam, "", "-", lets, inputs)));

    [Fact]
    public void A_number_with_underscores_earns_a_warning_only_as_an_argument()
    {
        const string Variables = "n: {values: [1_000, 2_000]}, grade: {values: [6061_6]}";

        var warning = Assert.Single(TestJobs.Read(Text(Variables, "", "--steps={n}")).Warnings);

        Assert.Equal("choice", warning.Code);
        Assert.Contains("atoi reads that argument as 1. Write 1000", warning.Message);
        Assert.Empty(TestJobs.Read(Text(Variables, "", "{grade}")).Warnings);
    }

    [Theory, InlineData("once"), InlineData("stream")]
    public async Task A_program_is_called_once_for_each_point_and_never_with_an_input_that_is_no_number(string mode)
    {
        using var program = new ShellProgram("while next; do echo 1; done", $"mode: {mode}, inputs: [root]", evaluations: 200);

        var result = await program.Run(
            slots: 2,
            "problem.variables={on: {type: bool}, x: {min: -1, max: 4, step: 5, when: on}, y: {values: [0, 5]}}",
            "problem.let={root: sqrt(x + y)}");

        string[] expected =
        [
            """{"on":false,"x":null,"y":5,"root":2.0}""",
            """{"on":true,"x":-1.0,"y":5,"root":2.0}""",
            """{"on":true,"x":4.0,"y":0,"root":2.0}""",
            """{"on":true,"x":4.0,"y":5,"root":3.0}""",
        ];
        Assert.Equal(expected, program.Calls.Order(StringComparer.Ordinal));
        Assert.Contains("the input 'root' is NaN", result.FirstFailure);
    }

    private static string Text(string variables, string start, string argument, string lets = "", string inputs = "") => $$"""
        problem:
          variables: {{{variables}}}
          let: {{{lets}}}
          program: {command: [model, "{{argument}}"], inputs: [{{inputs}}]}
          start: [{{start}}]
        """;

    /// <summary>The JSON line and the one argument at the job's start.</summary>
    private static (string Line, string Argument) Sent(string text, string edition = "1.1")
    {
        var job = JobReader.Read(new JobSource("job.yaml", text) { Edition = edition });
        var code = (ProgramCode)((UserCodeProblem)job.Problem).Code;
        var point = code.Inputs.Complete(Spaces.RoundTrip(job.Problem.Space, job.Spec.Starts[0]), out _);
        return (Encoding.UTF8.GetString(InputLine.Of(code.Inputs, point).Span).TrimEnd(), code.Command.Fill(point)[1]);
    }
}
