using OptCluster.Algorithms.Memetic;
using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Search;

namespace OptCluster.Tests.Algorithms;

public sealed class MemeticTests
{
    // The least of sum(i * p[i]) is 120, in descending order. The constraint holds the reals at (0.5, 1.5), which adds 0.5.
    private const string Mixed = """
        problem:
          variables:
            p: {type: permutation, size: 10}
            lone: {type: permutation, size: 1}
            x: {min: -5, max: 5, size: 2}
            n: {type: integer, min: 0, max: 5000000}
            steel: {type: choice, values: [a, b, c]}
          minimize: sum(range(0, 10) * p) + (x[0] - 1)^2 + (x[1] - 2)^2 + abs(n - 1234) + where(steel == "b", 0, 3)
          constraints: ["x[0] + x[1] <= 2"]
        algorithm: memetic
        stop: {evaluations: 60000}
        """;

    [Fact]
    public async Task It_solves_a_constrained_mix_of_every_kind_of_variable() =>
        Assert.InRange((await TestJobs.Run(Mixed)).Best.Objectives["objective"], 120.5, 120.501);

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e9)]
    public async Task It_finds_the_route_round_a_circle_at_any_scale(double scale)
    {
        const int Stops = 40;
        double Length(double[] route) =>
            route.Select((stop, i) => 2 * Math.Abs(Math.Sin((stop - route[(i + 1) % Stops]) * Math.PI / Stops))).Sum();

        var problem = new FunctionProblem(route => scale * Length(route), Variable.Permutation("route", Stops));
        var result = await TestJobs.Run(problem.ToJob("memetic", new StopRules(Evaluations: 20_000)));

        Assert.Equal(2 * Stops * Math.Sin(Math.PI / Stops), result.Best.Objectives["objective"] / scale, 1e-9);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(17)]
    public async Task Only_permutations_are_ever_scored_even_when_most_of_them_fail(int size)
    {
        double Score(double[] items)
        {
            Assert.Equal(Enumerable.Range(0, size), items.Select(item => (int)item).Order());
            return items[0] == 1 ? items[^1] : double.NaN;
        }

        var result = await TestJobs.Run(
            new FunctionProblem(Score, Variable.Permutation("p", size)).ToJob("memetic", new StopRules(Evaluations: 10_003)));

        Assert.Equal((10_003, 0.0), (result.Evaluations, result.Best.Objectives["objective"]));
    }

    [Fact]
    public void The_temperature_control_finds_the_temperature_for_a_share()
    {
        var random = new Rng(1);
        var control =
            new TemperatureControl(new AlgorithmContext(new FunctionProblem(x => 0, Variable.Real("x", 0, 1)), random, []));
        for (var move = 0; move < 50_000; move++)
        {
            control.Observe(rise: 1000 * random.NextDouble(), wantedShare: 0.05, leastCooling: 0);
        }

        // For rises that are uniform up to 1,000, the share accepted is T / 1,000.
        Assert.InRange(control.Temperature, 40, 60);
    }

    [Fact]
    public Task Reloads_and_threads_leave_every_island_alone() =>
        Replay.AssertSame(
            TestJobs.Read(Mixed.Replace("algorithm: memetic", "algorithm: {name: memetic, islands: 2, horizon: 4000}")));
}
