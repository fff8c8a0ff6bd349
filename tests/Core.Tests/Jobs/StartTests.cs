namespace OptCluster.Tests.Jobs;

public sealed class StartTests
{
    private const string Mixed = """
        problem:
          variables:
            x: {min: -5, max: 5, size: 2}
            n: {type: integer, min: 1, max: 9}
            metal: {type: choice, values: [steel, "1.10"]}
          minimize: sum((x - 0.123)^2) + (n - 7)^2 + where(metal == "steel", 1, 0)
        stop: {evaluations: 30}
        """;

    [Fact]
    public void A_start_of_minus_zero_loses_its_sign() =>
        Assert.False(
            double.IsNegative(TestJobs.Read(Mixed, "problem.start=[{x: [-0.0, 1], n: 1, metal: steel}]").Spec.Starts[0][0]));

    [Fact]
    public async Task A_start_at_the_optimum_is_the_result()
    {
        var result = await TestJobs.Run(Mixed, "problem.start=[{x: [0, 1], n: 1, metal: steel}, {x: 0.123, n: 7, metal: 1.10}]");

        Assert.Equal(0, result.Best.Objectives["objective"]);
        Assert.Equal("1.10", result.Best.Variables["metal"].GetString());
    }

    [Theory, InlineData(3), InlineData(500)]
    public async Task The_starts_are_evaluated_first_and_once_however_many_islands_share_the_budget(int budget)
    {
        var text = $$"""
            seed: 1
            problem:
              variables: {x: {min: 0, max: 1} }
              start: [{x: 0.75}, {x: 0.5}, {x: 0.25}]
            algorithm: {name: de, islands: 4, population: 200}
            stop: {evaluations: {{budget}}}
            """;
        List<double> seen = [];
        double Watch(Evaluation point)
        {
            seen.Add(point.Number("x"));
            return seen[^1];
        }

        await TestJobs.Run(Job.Parse(text, Watch));

        Assert.Equal([0.75, 0.5, 0.25], seen[..3]);
        Assert.Equal(budget, seen.Distinct().Count());
    }

    [Theory]
    [InlineData("{x: [0, 6], n: 1, metal: steel}", "x in point 1 of problem.start must be from -5 to 5")]
    [InlineData("{x: [0], n: 1, metal: steel}", "must have 2 values")]
    [InlineData("{x: 0, n: 1.5, metal: steel}", "must be a whole number")]
    [InlineData("{x: 0, n: 1, metal: stel}", "Did you mean 'steel'?")]
    [InlineData("{x: 0, n: 1, metl: steel}", "Did you mean 'metal'?")]
    [InlineData("{x: 0, n: 1}", "no value for metal")]
    public void A_start_outside_the_space_is_refused(string point, string cause) =>
        Assert.Contains(cause, TestJobs.Refusal(Mixed, $"problem.start=[{point}]"));

    [Fact]
    public void A_permutation_must_hold_each_item_once()
    {
        const string Ordering = "problem: {variables: {p: {type: permutation, size: 3}}, minimize: 'p[0]'}";

        Assert.Equal([2, 0, 1], TestJobs.Read(Ordering, "problem.start={p: [2, 0, 1]}").Spec.Starts.Single());
        Assert.Contains("each of 0 to 2 once", TestJobs.Refusal(Ordering, "problem.start={p: [2, 0, 2]}"));
    }
}
