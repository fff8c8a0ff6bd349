using OptCluster.Problems.Tours;
using static OptCluster.Tests.Tours.Instances;

namespace OptCluster.Tests.Tours;

public sealed class TourSearchTests
{
    public static TheoryData<string, int, int, int> Cases { get; } = new(
        from algorithm in (string[])["eax", "qpga"]
        from instance in ((int Nodes, int Fixed)[])[(1, 0), (2, 1), (3, 0), (5, 5), (40, 12)]
        from budget in (int[])[1, 903]
        select (algorithm, instance.Nodes, instance.Fixed, budget));

    // TSPLIB lists linhp318 as 41,345, which is without its fixed edge of 3,869.
    [Theory]
    [InlineData("burma14", 3323)]
    [InlineData("ulysses16", 6859)]
    [InlineData("gr17", 2085)]
    [InlineData("bayg29", 1610)]
    [InlineData("bays29", 2020)]
    [InlineData("att48", 10628)]
    [InlineData("berlin52", 7542)]
    [InlineData("rd100", 7910)]
    [InlineData("chn144", 30347)]
    [InlineData("si175", 21407)]
    [InlineData("kroA200", 29368)]
    [InlineData("a280", 2579)]
    [InlineData("linhp318", 45214)]
    [InlineData("dsj1000", 18660188, 0.003)]
    [InlineData("pr1002", 259045, 0.003)]
    public async Task Eax_reaches_each_published_optimum_and_never_beats_it(string name, double optimum, double excess = 0)
    {
        var result = await RunPublished(name, "eax", $"{{evaluations: {(excess == 0 ? 30_000 : 60_000)}}}");

        Assert.InRange(result.Best.Objectives["length"], optimum, optimum * (1 + excess));
    }

    [Fact]
    public async Task Qpga_comes_within_one_percent_on_China_144() =>
        Assert.Equal("target", (await RunPublished("chn144", "qpga", "{evaluations: 50000, target: 30650}")).StopReason);

    [Fact]
    public async Task Exact_distances_give_the_published_unrounded_optimum()
    {
        var result = await RunPublished("chn144", "eax", "{evaluations: 10000}", "problem.distances=exact");

        Assert.Equal(30353.86, result.Best.Objectives["length"], 0.005);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task Any_instance_and_budget_give_a_whole_tour_with_its_fixed_edges(
        string algorithm,
        int nodes,
        int fixedEdges,
        int budget)
    {
        var job = JobFor(Scattered(nodes, 5, fixedEdges: fixedEdges), $"algorithm: {algorithm}\nstop: {{evaluations: {budget}}}");
        var result = await TestJobs.Run(job);
        double[] tour = [.. TourOf(result).Select(number => number - 1.0)];

        Assert.Equal((budget, 0), (result.Evaluations, result.FailedEvaluations));
        AssertValid((TourProblem)job.Problem, tour);
        Assert.Equal(((TourProblem)job.Problem).LengthOf(tour), result.Best.Objectives["length"]);
    }

    [Theory]
    [InlineData("{name: eax, population: 5, maxPopulation: 12}", 20_000)]
    [InlineData("{name: qpga, population: 10, restart: 3, rate: 0.1}", 2_000)]
    public async Task Reloads_and_threads_leave_every_island_alone(string algorithm, int budget)
    {
        var job = JobFor(
            Scattered(120, 2, fixedEdges: 4), $"algorithm: {algorithm}\nstop: {{evaluations: {budget}}}", "distances: exact");

        await Replay.AssertSame(job);
    }

    private static Task<JobResult> RunPublished(string name, string algorithm, string stop, params string[] overrides) =>
        TestJobs.Run(
            TestJobs.ReadIn(
                Repository.Data("tsplib"), $"problem: {{tsplib: {name}.tsp}}\nalgorithm: {algorithm}\nstop: {stop}", overrides));
}
