using OptCluster.Algorithms.Qpga;
using OptCluster.Jobs;
using OptCluster.Jobs.Results;
using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Running;
using OptCluster.Search;

namespace OptCluster.Tests.Algorithms;

public sealed class QpgaTests
{
    private const string Rastrigin =
        "problem: {builtin: rastrigin, dimensions: 5}\nalgorithm: {name: qpga, population: 10}\nstop: {generations: 1000}";

    [Fact]
    public void The_parallel_schedule_carries_remainders()
    {
        var timetable = new Timetable(Schedule.Parallel, [0.625, 0.375], Interval: 1);
        var (credits, generations) = (new double[2], new long[2]);
        List<long> toTheFirst = [];
        for (var round = 0; round < 4; round++)
        {
            timetable.Allocate(new Rng(1), credits, generations);
            Assert.Equal(2, generations.Sum());
            toTheFirst.Add(generations[0]);
        }

        Assert.Equal([1, 2, 1, 1], toTheFirst);
    }

    [Theory]
    [InlineData("parallel", 1)]
    [InlineData("lottery", 50)]
    public async Task Generations_add_up_and_follow_the_resource_vector(string schedule, int tolerance)
    {
        var result = await TestJobs.Run(Rastrigin, $"algorithm.schedule={schedule}", "algorithm.resources=[0.7, 0, 0.3]");

        Assert.Equal((1000, 10_030), (result.Generations, result.Evaluations));
        Assert.InRange(result.Islands[0].Generations, 700 - tolerance, 700 + tolerance);
        Assert.Equal(0, result.Islands[1].Generations);
    }

    [Fact]
    public async Task The_lottery_exchanges_after_every_generation()
    {
        var run = new InProcessRun(
            TestJobs.Read(Rastrigin, "algorithm.schedule=lottery", "algorithm.matrix=[[0.95, 0.05], [0.05, 0.95]]"));
        await run.Finish();

        // Half an individual a generation goes each way; the last pair is still on its way.
        Assert.Equal(998, run.Loop.Ledger.Migrants);
    }

    [Fact]
    public async Task A_run_cut_in_the_middle_of_a_round_goes_on_as_if_it_had_not_stopped()
    {
        var job = TestJobs.Read(Rastrigin, "algorithm.rate=0.2", "stop.generations=130");
        var loop = EpochLoop.Start(TestJobs.Read(Rastrigin, "algorithm.rate=0.2", "stop.generations=53").Spec);
        var hosts = new Dictionary<int, IslandHost>();
        for (var leg = 0; leg < 2; leg++)
        {
            while (loop.Plan() is { Count: > 0 } assignments)
            {
                List<Report> reports = [];
                foreach (var each in assignments)
                {
                    hosts[each.Island] = each.Blueprint is null
                        ? hosts[each.Island]
                        : IslandHost.Create(job.Spec, each.Blueprint, new ScorerContext(each.Island));
                    reports.Add(await hosts[each.Island].Run(each, null, default));
                }

                loop.CompleteEpoch([.. reports], TimeSpan.Zero);
            }

            loop = EpochLoop.Restore(job.Spec, loop.Save());
        }

        Assert.Equal((await TestJobs.Run(job)).Fingerprint, ResultBuilder.Build(job, loop, job.Name).Fingerprint);
    }

    [Fact]
    public async Task A_stalled_island_starts_afresh()
    {
        const string Frozen =
            "problem: {builtin: sphere, dimensions: 2}\n" +
            "algorithm: {name: qpga, islands: 1, population: 5, crossover: 0, mutation: 0}";
        async Task<double> BestAfter(int generations) =>
            (await TestJobs.Run(Frozen, $"stop.generations={generations}")).Best.Objectives["objective"];

        Assert.Equal(await BestAfter(0), await BestAfter(20));
        Assert.True(await BestAfter(2_000) < await BestAfter(20));
    }

    [Theory]
    [InlineData("algorithm.resources=[0.5, 0.6]", "must sum to 1, but sums to 1.1")]
    [InlineData("algorithm.resources=[1.5, -0.5]", "algorithm.resources")]
    [InlineData("algorithm.matrix=[[0.9, 0.1], [0.2, 0.8]]", "row 2, column 1")]
    public void Bad_shares_are_refused(string setting, string message) =>
        Assert.Contains(message, TestJobs.Refusal(Rastrigin, setting));

    [Fact]
    public async Task A_little_migration_solves_Schaffer_nearly_always()
    {
        var job = JobReader.Load(Repository.PathOf("examples/papers/qpga-schaffer.yaml"));
        var results = await Task.WhenAll(Enumerable.Range(1, 30).Select(seed => TestJobs.Run(job.WithSeed(seed))));

        Assert.InRange(results.Count(result => result.StopReason == "target"), 28, 30);
    }
}
