using OptCluster.Search;

namespace OptCluster.Tests.Jobs;

public sealed class OverrideTests
{
    private const string Problem = """
        problem:
          variables: {x: &unit {min: 0, max: 1}, y: *unit}
          minimize: x + y
          constraints: [x >= 0.1, y >= 0.2]

        """;

    [Theory]
    [InlineData("algorithm: de", "algorithm.islands=2")]
    [InlineData("algorithm: {name: de, islands: 8}", "ALGORITHM.Islands = 2")]
    [InlineData("algorithm: auto", "algorithm={name: de, islands: 2}")]
    [InlineData("", "algorithm.islands=2", "algorithm.name=de")]
    public void An_option_is_set_however_the_algorithm_was_written(string algorithm, params string[] changes)
    {
        var settings = TestJobs.Read(Problem + algorithm, changes).AlgorithmSettings;

        Assert.Equal(("de", 2), ((string)settings["name"], (long)settings["islands"]));
    }

    [Theory]
    [InlineData("stop.evaluations=")]
    [InlineData("stop.evaluations=null")]
    public void An_empty_value_removes_the_key(string change) =>
        Assert.Equal(
            new StopRules(Generations: 3),
            TestJobs.Read(Problem + "stop: {evaluations: 5, generations: 3}", change).Stop);

    [Fact]
    public void A_change_leaves_other_uses_of_an_anchor_alone() =>
        Assert.Equal([7, 1], TestJobs.Read(Problem, "problem.variables.x.max=7").Problem.Space.Upper);

    [Theory]
    [InlineData("problem.constraints.0=x == 0.5", "x == 0.5", "y >= 0.2")]
    [InlineData("problem.constraints[2]=x <= y", "x >= 0.1", "y >= 0.2", "x <= y")]
    [InlineData("problem.constraints.0=", "y >= 0.2")]
    public void An_item_of_a_list_is_replaced_added_or_removed(string change, params string[] constraints) =>
        Assert.Equal(constraints, TestJobs.Read(Problem, change).Problem.Constraints.Select(constraint => constraint.Text));

    [Fact]
    public void A_new_let_is_refused_only_if_it_is_unused_and_near_another()
    {
        const string Priced = Problem + "  let: {price: 2}";

        Assert.Contains("Did you mean 'price'?", TestJobs.Refusal(Priced, "problem.let.pric=3"));
        Assert.Single(TestJobs.Read(Priced, "problem.let.price2=3", "problem.minimize=price2 * x").Problem.Objectives);
        Assert.Single(TestJobs.Read(Priced, "problem.let.ratio=x / y").Problem.Objectives);
    }

    [Theory]
    [InlineData("stop", "--set takes KEY=VALUE")]
    [InlineData("stop..time=1", "--set takes KEY=VALUE")]
    [InlineData(
        "stop.evaluatons=5",
        "--set stop.evaluatons: 'evaluatons' is not a known key of stop. Did you mean 'evaluations'?")]
    [InlineData("stop.evaluatons=", "Did you mean 'evaluations'?")]
    [InlineData(
        "stop.target=0,5",
        "--set stop.target: stop.target must be a finite number, but is '0,5'. Write a decimal with a point")]
    [InlineData("problem.minimize.a=1", "problem.minimize is a single value")]
    [InlineData("problem.constraints.5=x >= 0", "is a list of 2")]
    [InlineData("stop={time: 1", "--set stop: this is not valid YAML")]
    public void A_bad_change_is_refused(string change, string cause) => Assert.Contains(cause, TestJobs.Refusal(Problem, change));
}
