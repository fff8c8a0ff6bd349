namespace OptCluster.Tests.Jobs;

public sealed class ConstantFormulaTests
{
    [Theory]
    [InlineData("{min: -pi, max: 2*pi}", new[] { -Math.PI, Math.Tau })]
    [InlineData("{min: 1/3, max: 'max(e, sqrt(2))'}", new[] { 1.0 / 3, Math.E })]
    [InlineData("{min: −π/2, max: [0, 1_000 * 2]}", new[] { -Math.PI / 2, -Math.PI / 2, 0, 2_000 })]
    [InlineData("{type: integer, min: -10^15, max: 2^31 - 1}", new[] { -1e15, int.MaxValue })]
    public void A_bound_may_be_a_formula(string variable, double[] bounds)
    {
        var read = TestJobs.Read(With(variable)).Problem.Space.Variables[0];

        Assert.Equal(bounds, read.Min.Concat(read.Max));
    }

    [Fact]
    public void So_may_the_bound_of_a_builtin()
    {
        var read = TestJobs.Read("problem: {builtin: sphere, dimensions: 2, min: -pi, max: [1, 2^3]}").Problem.Space.Variables[0];

        Assert.Equal([-Math.PI, -Math.PI, 1, 8], read.Min.Concat(read.Max));
    }

    [Fact]
    public void So_may_a_start_but_a_choice_stays_as_written()
    {
        const string Job = """
            problem:
              variables: {x: {min: -pi, max: pi, size: 2}, n: {type: integer, min: 0, max: 9}, pipe: {values: [1/4, 1/2]}}
              minimize: n
              start: [{x: pi, n: 2^3, pipe: 1/2}, {x: [-pi/4, 1], n: 0, pipe: 1/4}]
            """;

        Assert.Equal([[Math.PI, Math.PI, 8, 1], [-Math.PI / 4, 1, 0, 0]], TestJobs.Read(Job).Spec.Starts);
        Assert.Contains("but is '2*pi', which comes to 6.283185307179586.", TestJobs.Refusal(Job, "problem.start.0.x=2*pi"));
    }

    [Theory]
    [InlineData(
        "2*width",
        24,
        "or a formula such as 2*pi. 'width' is not a known name. Only pi and e are known here. To limit a variable by another")]
    [InlineData("2pi", 23, "A product needs its *")]
    [InlineData("sqr(2)", 22, "'sqr' is not a function")]
    [InlineData("sum(range(9))", 26, "It cannot use an array")]
    [InlineData("'\"ten\"'", 22, "This is a text")]
    [InlineData("1/0", 22, "must be a finite number, but is '1/0', which comes to Infinity.")]
    [InlineData("-inf", 22, "must be a number or inf, but is '-inf'.")]
    [InlineData("'0,5'", 22, "but is '0,5'. Write a decimal with a point")]
    [InlineData("10^200", 22, "must be from")]
    [InlineData("7/2, type: integer", 22, "must be a whole number, but is '7/2', which comes to 3.5.")]
    public void A_mistake_in_one_is_refused_by_name_and_place(string bound, int column, string cause)
    {
        var message = TestJobs.Refusal(With($"{{min: 0, max: {bound}}}"));

        Assert.StartsWith($"job.yaml:4:{column}: problem.variables.x.max must be", message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("{min: 0, max: LOG(1000)}")]
    [InlineData("{min: 0, max: 9}", "problem.start=[{x: LOG(1000)}]")]
    public void A_doubt_about_one_is_a_warning_of_the_job(string variable, params string[] changes) =>
        Assert.Equal("log", Assert.Single(TestJobs.Read(With(variable), changes).Warnings).Code);

    private static string With(string variable) => $"problem:\n  minimize: 1\n  variables:\n    x: {variable}";
}
