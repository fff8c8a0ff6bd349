using OptCluster.Running;

namespace OptCluster.Tests.Fronts;

public sealed class FrontJobTests
{
    // The front is gain = √cost, for cost from 0 to 4. Up to a cost of 4 and down to a gain of 0, its hypervolume is 16/3.
    private const string Tradeoff = """
        problem:
          variables: {x: {min: -3, max: 3}}
          minimize: {cost: x^2}
          maximize: {gain: x}
          constraints: [x <= 2]
        algorithm: nsga2
        stop: {evaluations: 6000}
        """;

    public static TheoryData<string> Algorithms { get; } = ["auto", "nsga2", "pso", "mspso"];

    [Theory, MemberData(nameof(Algorithms))]
    public async Task Signs_and_constraints_hold_on_a_front(string algorithm)
    {
        var result = await TestJobs.Run(Tradeoff, $"algorithm={algorithm}", "reference={gain: 0, cost: 4}");

        Assert.Null(result.Best);
        Assert.Equal(100, result.Front.Count);
        Assert.All(result.Front, point => Assert.InRange(point.Objectives["gain"], -0.01, 2));
        Assert.Equal(
            result.Front.Select(point => point.Objectives["gain"]).Order(),
            result.Front.Select(point => point.Objectives["gain"]));
        Assert.InRange(result.Hypervolume.Value, 5.25, 16.0 / 3);
    }

    [Theory, MemberData(nameof(Algorithms))]
    public async Task A_constant_second_objective_leaves_one_point_which_survives_checkpoints(string algorithm)
    {
        var job = TestJobs.Read(
            "{problem: {variables: {x: {min: 0, max: 1}}, minimize: {a: x, b: 0}}, " +
            $"algorithm: {algorithm}, stop: {{evaluations: 4000}}}}");
        var run = new InProcessRun(job);
        while (await run.Advance())
        {
            run.Reload();
        }

        Assert.InRange(Assert.Single((await run.Finish()).Front).Objectives["a"], 0, 1e-6);
    }

    [Fact]
    public async Task A_default_reference_lies_beyond_the_front_and_never_moves()
    {
        var (early, late) = (await TestJobs.Run(Tradeoff, "stop.evaluations=2000"), await TestJobs.Run(Tradeoff));

        Assert.Equal(early.Reference, late.Reference);
        Assert.All(late.Front, point => Assert.True(point.Objectives["cost"] < late.Reference["cost"]));
        Assert.All(late.Front, point => Assert.True(point.Objectives["gain"] > late.Reference["gain"]));
        Assert.InRange(late.Hypervolume.Value, early.Hypervolume.Value, double.MaxValue);
    }

    [Fact]
    public async Task A_default_reference_also_lies_beyond_points_that_left_the_front_in_the_first_epoch()
    {
        var result = await TestJobs.Run("""
            problem:
              variables: {x: {min: 0, max: 1}, waste: {min: 0, max: 100}}
              minimize: {a: x + waste, b: 1 - x + waste}
              start: [{x: 0.5, waste: 100}]
            algorithm: nsga2
            stop: {evaluations: 1000}
            """);

        Assert.All(result.Reference.Values, value => Assert.InRange(value, 100.5, 120));
    }

    [Fact]
    public async Task A_target_is_a_hypervolume()
    {
        var result = await TestJobs.Run(Tradeoff, "reference=[4, 0]", "stop.target=5.28");

        Assert.Equal("target", result.StopReason);
        Assert.InRange(result.Hypervolume.Value, 5.28, 5.3);
    }

    [Fact]
    public async Task A_front_that_is_still_on_its_way_to_the_reference_has_not_stalled()
    {
        var result = await TestJobs.Run(
            "{problem: {builtin: zdt4}, algorithm: nsga2, reference: [1.1, 1.1], stop: {stall: 1500, evaluations: 20000}}");

        Assert.InRange(result.Hypervolume.Value, 0.1, 1);
    }

    [Theory]
    [InlineData("stop.target=5", "Add the point to measure it up to: reference: {cost: …, gain: …}")]
    [InlineData("reference=[1, 2, 3]", "reference must have 2 numbers, but has 3")]
    [InlineData("reference={cost: 1}", "reference.gain is missing")]
    [InlineData("reference={cost: 1, gian: 2}", "Did you mean")]
    [InlineData("algorithm={name: nsga2, archive: 5000}", "algorithm.archive must be from 2 to 2,000")]
    public void A_bad_setting_is_refused(string setting, string message) =>
        Assert.Contains(message, TestJobs.Refusal(Tradeoff, setting));

    [Fact]
    public void One_objective_takes_no_reference() =>
        Assert.Contains("several objectives", TestJobs.Refusal("{problem: {builtin: sphere}, reference: [1]}"));
}
