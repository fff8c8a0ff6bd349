using OptCluster.Model;
using OptCluster.Running;
using OptCluster.Search;

namespace OptCluster.Tests.Search;

public sealed class EpochLoopTests
{
    private const string Rastrigin =
        "{problem: {builtin: rastrigin, dimensions: 5, shift: 2}, algorithm: {name: de, islands: 4, population: 10}}";

    [Theory]
    [InlineData(1, new long[] { 1, 0, 0, 0 })]
    [InlineData(103, new long[] { 26, 26, 26, 25 })]
    public async Task A_budget_is_dealt_to_the_islands_exactly(int budget, long[] shares) =>
        Assert.Equal(
            shares,
            (await TestJobs.Run(Rastrigin, $"stop.evaluations={budget}")).Islands.Select(island => island.Evaluations));

    [Fact]
    public async Task Ten_generations_a_restart_and_ten_more_are_twenty()
    {
        var twenty = TestJobs.Read(Rastrigin, "stop.generations=20", "algorithm.interval=4", "algorithm.rate=0.15");
        var run =
            new InProcessRun(TestJobs.Read(Rastrigin, "stop.generations=10", "algorithm.interval=4", "algorithm.rate=0.15"));
        await run.Finish();

        run.Reload(twenty);

        Assert.Equal((await TestJobs.Run(twenty)).Fingerprint, (await run.Finish()).Fingerprint);
    }

    [Fact]
    public async Task A_checkpoint_is_no_larger_after_a_million_generations()
    {
        var run = new InProcessRun(
            TestJobs.Read(Rastrigin, "stop.generations=1e6", "algorithm={name: de, islands: 2, population: 4, interval: 10}"));
        List<long> sizes = [];
        while (await run.Advance())
        {
            if (run.Loop.Ledger.Generations is 10_000 or 1_000_000)
            {
                run.Reload();
                sizes.Add(run.SavedBytes);
            }
        }

        Assert.InRange(sizes[1], 0, 1.5 * sizes[0]);
        Assert.InRange(run.Loop.History().Count, History.MostEntries / 2, History.MostEntries + 1);
        Assert.Equal([0, 1_000_000], [run.Loop.History()[0].Generations, run.Loop.History()[^1].Generations]);
    }

    [Fact]
    public async Task The_history_shows_what_a_shorter_run_finds_even_within_an_epoch()
    {
        var run = new InProcessRun(TestJobs.Read(Rastrigin, "stop.generations=50"));
        await run.Finish();
        var history = run.Loop.History();

        Assert.Equal((1, 40), (run.Loop.Ledger.Epoch, history[0].Evaluations));
        Assert.InRange(history.Count, 10, 30);
        foreach (var entry in history.Skip(1))
        {
            Assert.Equal(
                (await TestJobs.Run(Rastrigin, $"stop.evaluations={entry.Evaluations}")).Best.Objectives["objective"],
                entry.Standing.Objective);
        }
    }

    [Fact]
    public async Task First_passage_is_the_generation_that_reached_the_target()
    {
        var reached = await TestJobs.Run(Rastrigin, "stop.target=3");
        var passage = reached.FirstPassage.Value;
        var justBefore = await TestJobs.Run(Rastrigin, $"stop.generations={passage - 1}");
        var justThen = await TestJobs.Run(Rastrigin, $"stop.generations={passage}");

        Assert.Equal("target", reached.StopReason);
        Assert.True(justBefore.Best.Objectives["objective"] > 3 && justThen.Best.Objectives["objective"] <= 3);
    }

    [Fact]
    public async Task A_run_extended_to_a_harder_target_reports_its_passage_of_that_one()
    {
        var run = new InProcessRun(TestJobs.Read(Rastrigin, "algorithm.islands=1", "stop.target=20"));
        var first = await run.Finish();
        var harder = FormattableString.Invariant($"stop.target={first.Best.Objectives["objective"] - 1e-6}");

        run.Reload(TestJobs.Read(Rastrigin, "algorithm.islands=1", harder));
        var second = await run.Finish();

        Assert.True(second.Generations > first.Generations);
        Assert.Equal(second.Generations, second.FirstPassage.Value);
    }

    [Fact]
    public async Task A_time_limit_ends_an_epoch_that_would_last_for_days()
    {
        var result = await TestJobs.Run(Rastrigin, "stop.time=0.3s", $"algorithm.interval={int.MaxValue}");

        Assert.Equal("time", result.StopReason);
        Assert.InRange(result.Seconds, 0.3, double.MaxValue);
    }

    [Fact]
    public async Task The_times_of_the_epochs_add_up_to_the_time_limit()
    {
        var job = TestJobs.Read(Rastrigin, "stop={time: 3h, evaluations: 1e5}");
        var run = new OpenRun(job) { EpochDuration = TimeSpan.FromHours(1) };

        var result = await run.Finish();

        Assert.Equal(("time", 3, 3 * 3_600), (result.StopReason, run.Ledger.Epoch, result.Seconds));
    }

    [Fact]
    public async Task A_stall_ends_the_job_with_the_first_epoch_that_lies_so_far_past_the_last_improvement()
    {
        const int Stall = 1_000;
        var run = new InProcessRun(TestJobs.Read(Rastrigin, $"stop.stall={Stall}", "algorithm.interval=2"));
        var best = Fitness.Failed;
        var improvedAt = 0L;
        List<long> sinceImprovement = [];
        while (await run.Advance())
        {
            var ledger = run.Loop.Ledger;
            if (ledger.Best.FitnessOf(0).Beats(best))
            {
                best = ledger.Best.FitnessOf(0);
                improvedAt = ledger.Evaluations;
            }

            sinceImprovement.Add(ledger.Evaluations - improvedAt);
        }

        Assert.Equal(StopReason.Stall, run.Loop.StopReason);
        Assert.Equal(sinceImprovement.Count - 1, sinceImprovement.FindIndex(evaluations => evaluations >= Stall));
    }

    [Fact]
    public async Task The_finder_is_an_island_that_holds_the_best_point()
    {
        foreach (var generations in Enumerable.Range(0, 10))
        {
            var result = await TestJobs.Run(Rastrigin, $"stop.generations={generations}");

            Assert.Equal(result.Best.Objectives["objective"], result.Islands[result.FoundBy.Value].Best);
        }
    }

    [Fact]
    public async Task The_first_failure_is_not_replaced_by_a_later_one()
    {
        const string Hopeless = "{problem: {variables: {x: {min: 1, max: 2}}, minimize: sqrt(-x)}, algorithm: de}";

        var first = await TestJobs.Run(Hopeless, "stop.evaluations=1");
        var many = await TestJobs.Run(Hopeless, "stop.evaluations=5000");

        Assert.NotNull(first.FirstFailure);
        Assert.Equal((5_000, first.FirstFailure), (many.FailedEvaluations, many.FirstFailure));
    }

    [Fact]
    public async Task The_violation_is_the_sum_of_the_misses_and_an_equality_is_missed_on_either_side()
    {
        var result = await TestJobs.Run("""
            problem:
              variables: {x: {min: 2, max: 2}}
              minimize: x
              constraints: [x <= 1, x <= 9, x == 12, x == -98]
              tolerance: 0.25
            stop: {evaluations: 1}
            """);

        Assert.Equal(1 + 0 + 9.75 + 99.75, result.Best.Violation);
    }

    [Fact]
    public async Task Each_island_has_its_own_random_numbers()
    {
        var result = await TestJobs.Run(Rastrigin, "stop.generations=0");

        Assert.Equal(4, result.Islands.DistinctBy(island => island.Best).Count());
    }

    [Fact]
    public async Task The_seed_also_decides_the_coordinators_draws()
    {
        var job = TestJobs.Read(Rastrigin, "algorithm={name: qpga, population: 4, schedule: lottery}", "stop.generations=40");
        async Task<int[]> LotteryWinners(long seed)
        {
            var run = new OpenRun(job.WithSeed(seed));
            await run.Finish();
            return [.. run.Reports.Where(report => report.Generations > 0).Select(report => report.Island)];
        }

        Assert.NotEqual(await LotteryWinners(seed: 1), await LotteryWinners(seed: 2));
    }

    [Fact]
    public async Task An_abandoned_order_throws_and_shows_its_progress_until_then()
    {
        using var abandon = new CancellationTokenSource();
        IslandHost host = null;
        OrderProgress seen = null;
        var calls = 0;
        var problem = new FunctionProblem(
            x =>
            {
                seen = host.Peek();
                if (++calls == 500)
                {
                    abandon.Cancel();
                }

                return x[0];
            },
            Variable.Real("x", 0, 1));
        var job = problem.ToJob("de", new StopRules(Evaluations: 1_000_000));
        var assignment = EpochLoop.Start(job.Spec).Plan()[0];
        host = IslandHost.Create(job.Spec, assignment.Blueprint, new ScorerContext(0));

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => host.Run(assignment, pool: null, abandon.Token).AsTask());

        Assert.Equal((500, 450, 1), (calls, seen.Evaluations, seen.Best.Count));
    }

    [Fact]
    public async Task Default_de_solves_shifted_rastrigin_in_twenty_dimensions()
    {
        var result = await TestJobs.Run(
            "{problem: {builtin: rastrigin, dimensions: 20, shift: 5}, algorithm: de, stop: {evaluations: 1e6}}");

        Assert.InRange(result.Best.Objectives["objective"], -1e-12, 1e-6);
    }
}
