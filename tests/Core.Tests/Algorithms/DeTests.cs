using OptCluster.Algorithms.De;
using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators;
using OptCluster.Operators.Migration;
using OptCluster.Running;
using OptCluster.Search;

namespace OptCluster.Tests.Algorithms;

public sealed class DeTests
{
    // A valley this long is still being walked at the end, so any change to migration shows in the answer.
    private const string Job =
        "{problem: {builtin: rosenbrock, dimensions: 60}, algorithm: {name: de, islands: 2, population: 10, rate: 0.1}}";

    [Theory]
    [InlineData(null, null)]
    [InlineData(2.0, null)]
    [InlineData(null, 0.0)]
    [InlineData(0.3, 1.0)]
    public void Each_rate_is_fixed_or_else_redrawn_one_time_in_ten(double? scale, double? crossover)
    {
        var rates = new TrialRates(new DeBlueprint(7, scale, crossover, EmigrantRule.Roulette), new Rng(1));
        double[] inherited = [.. Enumerable.Range(10, 14).Select(mark => (double)mark)];
        DifferentialRates[][] generations = [.. Enumerable.Range(0, 10_000).Select(_ => rates.Draw(inherited).ToArray())];

        for (var member = 0; member < 7; member++)
        {
            Check([.. generations.Select(drawn => drawn[member].Scale)], scale, inherited[2 * member], least: 0.1);
            Check([.. generations.Select(drawn => drawn[member].Crossover)], crossover, inherited[(2 * member) + 1], least: 0);
        }

        static void Check(double[] drawn, double? given, double own, double least)
        {
            if (given is { } value)
            {
                Assert.Equal([value], drawn.Distinct());
                return;
            }

            var fresh = Array.FindAll(drawn, rate => rate != own);
            Assert.InRange(fresh.Length, 880, 1_120);
            Assert.InRange(fresh.Min(), least, least + 0.01);
            Assert.InRange(fresh.Max(), 0.99, 1);
            Assert.Equal((least + 1) / 2, fresh.Average(), 0.04);
        }
    }

    [Fact]
    public void Only_the_winners_inherit_their_trials_rates()
    {
        var rates = new TrialRates(new DeBlueprint(4, 0.7, 0.2, EmigrantRule.Roulette), new Rng(1));
        double[] inherited = [1, 2, 3, 4, 5, 6, 7, 8];
        rates.Draw(inherited);
        rates.PassOn([1, 3], inherited);
        Assert.Equal([1, 2, 0.7, 0.2, 5, 6, 0.7, 0.2], inherited);
    }

    [Theory]
    [InlineData(0, 8_000, 50)]
    [InlineData(6_399, 8_000, 50)]
    [InlineData(6_400, 8_000, 100)]
    [InlineData(25_600, 8_000, 400)]
    [InlineData(long.MaxValue, 8_000, 6_400)]
    [InlineData(long.MaxValue, 1, 50)]
    [InlineData(long.MaxValue, int.MaxValue, 1_677_721_600)]
    public void A_stretched_interval_doubles_with_the_age_of_the_run(long generations, int longest, int expected) =>
        Assert.Equal(expected, new ExchangeTimes(50, Stretches: true, Transit: 0).IntervalAt(generations, longest));

    [Theory]
    [InlineData("algorithm.interval=", 128 + 64 + 16)]
    [InlineData("algorithm.stretch=false", 320)]
    [InlineData("algorithm.interval=50", 320)]
    public async Task An_interval_stretches_unless_the_job_sets_it(string option, int epochs)
    {
        var run = new InProcessRun(TestJobs.Read(Job, "stop.generations=16000", option));
        await run.Finish();
        Assert.Equal(epochs, run.Loop.Ledger.Epoch);
    }

    [Theory]
    [InlineData("algorithm.transit=", 25)]
    [InlineData("algorithm.transit=0", 0)]
    [InlineData("algorithm.transit=0.11", 5)]
    [InlineData("algorithm.transit=0.58", 29)]
    [InlineData("algorithm.transit=1", 50)]
    public async Task Migrants_travel_for_their_share_of_the_interval(string option, int delay)
    {
        var run = new InProcessRun(TestJobs.Read(Job, option));
        await run.Advance();
        Assert.All(
            run.Loop.Plan(),
            assignment => Assert.Equal((delay, 1), (assignment.Order.Delay, assignment.Order.Immigrants?.Count)));
    }

    [Theory]
    [InlineData(0, 4.5, true)]
    [InlineData(0, 99, true)]
    [InlineData(1, 4.5, true)]
    [InlineData(1, 99, false)]
    public async Task A_prompt_immigrant_takes_the_emigrants_place_and_a_late_one_a_worse_members(
        int delay,
        double value,
        bool stays)
    {
        var problem = new FunctionProblem(x => x[0], Variable.Reals("x", 1, 0, 100));
        var island = new DeBlueprint(4, null, null, EmigrantRule.Best).Build(new AlgorithmContext(problem, new Rng(1), []));
        var evaluator = new BudgetedEvaluator(problem, problem, new BestPoint(problem.NewPopulation(0)));
        evaluator.BeginOrder(100, 0, default, default);
        var immigrant = problem.NewPopulation(1);
        new double[] { 5, 3, 9, 7 }.CopyTo(island.Members.Genes);
        immigrant.Genes[0] = value;
        await evaluator.Evaluate(island.Members, 0, 4);
        await evaluator.Evaluate(immigrant, 0, 1);

        island.Send(new Order(0, 1, 4) { Emigrants = 1 });
        await island.Receive(new Order(0, 1, 4) { Delay = delay, Immigrants = immigrant }, evaluator);
        Assert.Equal(delay == 0 ? [5, value, 9, 7] : [5, 3, stays ? value : 9, 7], island.Members.Genes.ToArray());
    }

    [Theory]
    [InlineData(0.5, "100")]
    [InlineData(0.5, "110")]
    [InlineData(0.5, "125")]
    [InlineData(0.5, "140")]
    [InlineData(0.5, "10 105 110 124 126")]
    [InlineData(1, "110 150 199")]
    [InlineData(0, "110")]
    public async Task A_run_extended_while_migrants_travel_equals_one_that_never_stopped(double transit, string stops)
    {
        Job Until(string generations) =>
            TestJobs.Read(Job, $"stop.generations={generations}", FormattableString.Invariant($"algorithm.transit={transit}"));

        InProcessRun run = new(Until(stops.Split()[0]));
        foreach (var stop in stops.Split().Skip(1).Append("400"))
        {
            await run.Finish();
            run.Reload(Until(stop));
        }

        var (extended, whole) = (await run.Finish(), new InProcessRun(Until("400")));
        Assert.Equal((await whole.Finish()).Fingerprint, extended.Fingerprint);
        Assert.Equal(whole.Loop.Ledger.Migrants, run.Loop.Ledger.Migrants);
    }

    [Theory]
    [InlineData(6_440, "", "7000")]
    [InlineData(6_460, "7000", "")]
    public async Task Travelling_migrants_arrive_when_an_extension_changes_the_interval(
        int stop,
        string stallBefore,
        string stallAfter)
    {
        // A stall rule keeps epochs short, and so keeps the interval from stretching.
        var run = new InProcessRun(TestJobs.Read(Job, $"stop.generations={stop}", $"stop.stall={stallBefore}"));
        await run.Finish();
        var migrants = run.Loop.Ledger.Migrants;
        run.Reload(TestJobs.Read(Job, "stop.generations=7000", $"stop.stall={stallAfter}"));

        Assert.True(await run.Advance());
        Assert.Equal(migrants + 2, run.Loop.Ledger.Migrants);
    }

    [Fact]
    public async Task A_run_extended_in_a_stretched_epoch_equals_one_that_never_stopped()
    {
        var run = new InProcessRun(TestJobs.Read(Job, "stop.generations=12730"));
        await run.Finish();
        run.Reload(TestJobs.Read(Job, "stop.generations=14000"));
        var (extended, whole) = (await run.Finish(), await TestJobs.Run(Job, "stop.generations=14000"));

        Assert.Equal(whole.Fingerprint, extended.Fingerprint);
        Assert.NotEqual(
            whole.Fingerprint,
            (await TestJobs.Run(Job, "stop.generations=14000", "algorithm.stretch=false")).Fingerprint);
    }
}
