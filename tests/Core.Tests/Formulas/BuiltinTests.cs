using OptCluster.Model;

namespace OptCluster.Tests.Formulas;

public sealed class BuiltinTests
{
    /// <summary>The expected values come from the published definitions, worked out apart from this code.</summary>
    [Theory]
    [InlineData("sphere", new[] { 1.47 })]
    [InlineData("schwefel", new[] { -1.5186199769657984 })]
    [InlineData("rastrigin", new[] { 36.47 })]
    [InlineData("griewank", new[] { 0.23288119388552675 })]
    [InlineData("penalized1", new[] { 7.659997580250849 })]
    [InlineData("penalized2", new[] { 0.22720288237343633 })]
    [InlineData("styblinski-tang", new[] { -3.024525 })]
    [InlineData("michalewicz", new[] { -0.03660033453720448 })]
    [InlineData("rosenbrock", new[] { 104.44 })]
    [InlineData("ackley", new[] { 3.8687696451140003 })]
    [InlineData("schaffer", new[] { 0.8758758439879759 })]
    [InlineData("zdt1", new[] { 0.1, 6.163339973465924 })]
    [InlineData("zdt2", new[] { 0.1, 6.998571428571428 })]
    [InlineData("zdt3", new[] { 0.1, 6.163339973465924 })]
    [InlineData("zdt4", new[] { 0.1, 32.51591986273385 })]
    [InlineData("zdt6", new[] { 0.5039560461397534, 9.1046081254588 })]
    [InlineData("dtlz1", new[] { 0.6299999999999998, 0.26999999999999996, 8.099999999999998 })]
    [InlineData("dtlz2", new[] { 0.5246293143004411, 1.029643003742009, 0.1830283240970701 })]
    public void A_function_follows_its_definition(string name, double[] expected) =>
        Assert.Equal(
            expected,
            Read($"{name}, dimensions: 4").At([0.1, 0.7, 0.4, 0.9])[0],
            (a, b) => Math.Abs(a - b) <= 1e-12 * Math.Abs(a));

    [Theory]
    [InlineData("sphere", 0, 0)]
    [InlineData("rastrigin", 0, 0)]
    [InlineData("griewank", 0, 0)]
    [InlineData("ackley", 0, 0)]
    [InlineData("schaffer", 0, 0)]
    [InlineData("rosenbrock", 1, 0)]
    public void The_optimum_is_exact(string name, double coordinate, double expected)
    {
        var problem = Read(name);
        Assert.Equal(expected, problem.At([.. Enumerable.Repeat(coordinate, problem.Space.Dimensions)])[0][0]);
    }

    [Theory]
    [InlineData("rosenbrock", 0)]
    [InlineData("sphere, min: 5, max: [6, 9]", 0)]
    [InlineData("penalized1", 0)]
    [InlineData("penalized2", 0)]
    [InlineData("styblinski-tang", -78.3323314)]
    [InlineData("schwefel", -837.9657745)]
    [InlineData("michalewicz", -1.8013034)]
    [InlineData("michalewicz, min: 10, max: 11", -1.8013034)]
    public async Task A_shift_moves_the_optimum_and_keeps_its_value(string settings, double optimum)
    {
        var job = $"problem: {{builtin: {settings}, dimensions: 2}}\nalgorithm: de\nstop: {{evaluations: 60000}}";
        var (one, other) = ((await TestJobs.Run(job, "problem.shift=1")).Best, (await TestJobs.Run(job, "problem.shift=2")).Best);
        Assert.Equal(optimum, one.Objectives["objective"], 1e-6);
        Assert.Equal(optimum, other.Objectives["objective"], 1e-6);
        Assert.NotEqual(one.Variables["x"][0].GetDouble(), other.Variables["x"][0].GetDouble(), 1e-3);
    }

    [Fact]
    public void Functions_of_several_objectives_have_their_own_sizes_and_bounds()
    {
        var sphere = Read("DTLZ2, objectives: 5");
        Assert.Equal(["f1", "f2", "f3", "f4", "f5"], sphere.Objectives.Select(objective => objective.Name));
        Assert.Equal(1, sphere.At([0.1, 0.2, 0.3, 0.9, .. Enumerable.Repeat(0.5, 10)])[0].Sum(value => value * value), 1e-14);
        Assert.Equal([0, -5, -5], Read("zdt4, dimensions: 3").Space.Lower);
    }

    [Theory]
    [InlineData("rastrign", "Did you mean 'rastrigin'?")]
    [InlineData("zdt1, objectives: 3", "must be 2 for zdt1")]
    [InlineData("rosenbrock, dimensions: 1", "from 2 to")]
    [InlineData("sphere, min: 200", "must not be above max")]
    public void Bad_settings_are_refused(string settings, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Read(settings)).Message);

    private static Problem Read(string settings) => Scoring.Read($"problem: {{builtin: {settings}}}");
}
