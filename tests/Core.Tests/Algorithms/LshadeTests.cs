using OptCluster.Model;
using OptCluster.Running;
using OptCluster.Search;

namespace OptCluster.Tests.Algorithms;

public sealed class LshadeTests
{
    [Theory]
    [InlineData("many basins", "lshade", "evaluations: 60000")]
    [InlineData("many basins", "lshade", "stall: 100000, target: 1e-9")]
    [InlineData("narrow valley", "lshade", "evaluations: 40000")]
    [InlineData("narrow valley", "{name: lshade, adaptation: successRate}", "evaluations: 60000")]
    [InlineData("bowl", "lshade", "generations: 300")]
    [InlineData("equality", "lshade", "evaluations: 60000")]
    [InlineData("mixed", "lshade", "evaluations: 10000")]
    [InlineData("bits", "lshade", "evaluations: 10000")]
    public async Task It_solves(string landscape, string algorithm, string stop) =>
        Assert.InRange(await Landscapes.Gap(landscape, algorithm, stop), 0, 1e-7);

    [Fact]
    public async Task The_population_shrinks_evenly_over_the_budget()
    {
        var result = await TestJobs.Run(Landscapes.Read("many genes", "{name: lshade, population: 104}", "evaluations: 20000"));

        // A size that falls evenly with the evaluations makes the generations the integral of its reciprocal.
        Assert.InRange(result.Generations / (20_000 * Math.Log(104 / 4.0) / 100), 0.95, 1.05);
    }

    [Fact]
    public async Task Without_a_budget_each_round_is_twice_as_long()
    {
        var run = new InProcessRun(Landscapes.Read("many genes", "{name: lshade, horizon: 4000}", "stall: 1e9"));
        List<long> restarts = [];
        for (var before = 0.0; restarts.Count < 3 && await run.Advance(); before = run.Loop.Ledger.Islands[0].Diversity)
        {
            restarts.AddRange(run.Loop.Ledger.Islands[0].Diversity > 2 * before ? [run.Loop.Ledger.Evaluations] : []);
        }

        Assert.InRange(restarts[1], 4_000, 6_000);
        Assert.InRange(restarts[2], 12_000, 15_000);
    }

    [Fact]
    public Task Generations_without_a_success_are_counted_across_reloads()
    {
        // Only the first points score well, each differently. So the population is never flat, and only the count restarts it.
        List<double[]> first = [];
        double Score(double[] x)
        {
            if (first.Count < 30)
            {
                first.Add(x);
            }

            return first.FindIndex(point => point.SequenceEqual(x)) is >= 0 and var rank ? rank : 1_000;
        }

        var problem = new FunctionProblem(Score, Variable.Reals("x", 5, -5, 5)) { ActsAsProgram = true };

        return Replay.AssertSame(problem.ToJob("lshade", new StopRules(Evaluations: 6_000)));
    }

    [Fact]
    public void A_final_population_above_the_first_is_refused() => Assert.Contains(
        "finalPopulation",
        Assert.Throws<InputException>(
            () => Landscapes.Read("bowl", "{name: lshade, population: 9, finalPopulation: 10}", "evaluations: 99")).Message);
}
