using OptCluster.Algorithms.De;
using OptCluster.Jobs.Results;
using OptCluster.Model;
using OptCluster.Operators.Migration;
using OptCluster.Running;
using OptCluster.Search;

namespace OptCluster.Tests.Search;

public sealed class HeadStartTests : IDisposable
{
    private const int Size = 10;
    private const int Delay = 8;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);
    private static readonly DeBlueprint Blueprint = new(Size, null, null, EmigrantRule.Roulette);
    private static readonly Order Usual = new(0, 20, 20 * Size) { Delay = Delay, Emigrants = 2 };

    private readonly ComputePool pool = new(1);
    private readonly CancellationTokenSource abandon = new();
    private readonly Job job;
    private readonly HeadStart eager;
    private long evaluations;
    private long throwsFrom = long.MaxValue;

    public HeadStartTests()
    {
        job = new FunctionProblem(CountedSphere, Variable.Reals("x", 5, -5, 5)).ToJob("de", new StopRules());
        eager = Eager(job);
    }

    public void Dispose()
    {
        pool.Dispose();
        abandon.Dispose();
    }

    [Theory]
    [InlineData(20, Delay, 1_000, false)]
    [InlineData(20, Delay + 5, 1_000, false)]
    [InlineData(Delay, Delay, 1_000, false)]
    [InlineData(20, Delay, (Delay * Size) + 1, false)]
    [InlineData(20, Delay - 1, 1_000, true)]
    [InlineData(20, 0, 1_000, true)]
    [InlineData(Delay - 1, Delay, 1_000, true)]
    [InlineData(20, Delay, (Delay * Size) - 1, true)]
    [InlineData(20, Delay, 0, true)]
    public async Task A_lead_is_kept_or_undone_and_changes_neither_report_nor_state(
        int generations,
        int delay,
        long budget,
        bool isUndone)
    {
        var plain = IslandHost.Create(job.Spec, Blueprint, new ScorerContext(0));
        var immigrants = (await plain.Run(First(), null, default)).Best;
        immigrants.GenesOf(0).Fill(1e-3);
        var next = new Assignment(2, Usual with { Generations = generations, Delay = delay, Immigrants = immigrants }, budget);
        var expected = await plain.Run(next, null, default);
        await RunAhead();

        var before = Volatile.Read(ref evaluations);
        var report = await eager.Run(next);
        var saved = await eager.Save();
        await Until(() => eager.Lead == eager.MostLead);

        Assert.Equal(StateSerializer.Save(expected), StateSerializer.Save(report));
        Assert.Equal(plain.Save(), saved);
        Assert.Equal(expected.Parts - (isUndone ? 0 : Delay * Size), evaluations - before - (eager.Lead * Size));
    }

    [Fact]
    public async Task A_checkpoint_and_a_status_do_not_show_the_lead()
    {
        var plain = IslandHost.Create(job.Spec, Blueprint, new ScorerContext(0));
        await plain.Run(First(), null, default);
        await RunAhead();

        Assert.Equal(plain.Save(), await eager.Save());
        Assert.Equal(21 * Size, eager.Peek().Evaluations);
        Assert.Equal(Delay, eager.Lead);
    }

    [Fact]
    public async Task An_order_that_waits_for_a_lead_to_be_undone_shows_no_progress_yet()
    {
        await RunAhead();
        using var busy = new ManualResetEventSlim();
        var blocker = pool.Run(() => busy.Wait(Patience));
        var running = eager.Run(new Assignment(2, Usual with { Generations = 1 }, 1_000));
        var waiting = eager.Peek().Evaluations;
        busy.Set();
        await Task.WhenAll(blocker, running);

        Assert.Equal((0, Size), (waiting, eager.Peek().Evaluations));
    }

    [Fact]
    public async Task A_fault_in_a_lead_is_raised_only_by_an_order_that_gets_that_far()
    {
        throwsFrom = (23 * Size) + 1;
        await eager.Run(First());
        await Until(() => eager.Lead == 3);
        Volatile.Write(ref evaluations, 21 * Size);

        Assert.Equal(2, (await eager.Run(new Assignment(2, Usual with { Generations = 2, Delay = 0 }, 1_000))).Generations);
        await Assert.ThrowsAsync<DivideByZeroException>(() => eager.Run(new Assignment(3, Usual, 1_000)));
    }

    [Fact]
    public async Task A_lead_ends_at_the_generation_that_meets_the_target()
    {
        var open = Usual with { Generations = 10_000, Delay = 10_000 };
        var aimed = ((FunctionProblem)job.Problem).ToJob("de", new StopRules(Target: 1e-3));
        var (plain, ahead) = (IslandHost.Create(aimed.Spec, Blueprint, new ScorerContext(0)), Eager(aimed));
        var (first, next) = (First() with { Order = open with { Generations = 1 } }, new Assignment(2, open, long.MaxValue));
        await plain.Run(first, null, default);
        var expected = await plain.Run(next, null, default);
        await ahead.Run(first);
        await Until(() => ahead.Lead >= expected.Generations);

        Assert.True(expected.ReachedTarget);
        Assert.Equal(expected.Generations, ahead.Lead);
        Assert.Equal(StateSerializer.Save(expected), StateSerializer.Save(await ahead.Run(next)));
    }

    [Fact]
    public async Task An_endless_lead_gives_way_to_other_work_and_ends_with_its_attempt()
    {
        await eager.Run(First() with { Order = Usual with { Delay = int.MaxValue } });
        Assert.True(SpinWait.SpinUntil(() => eager.Lead > 0, Patience));
        var interrupted = await pool.NewShare().Run(() => eager.Lead);
        await Until(() => eager.Lead > interrupted);

        await abandon.CancelAsync();
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        pool.Offer(new LinkedListNode<Action>(done.SetResult));
        await done.Task.WaitAsync(Patience);
    }

    [Theory]
    [InlineData(false, 3_600, Delay)]
    [InlineData(true, 3_600, 0)]
    [InlineData(false, 0, 0)]
    public async Task Only_a_quick_island_that_runs_no_program_gets_a_lead(bool isProgram, int longestSeconds, int expected)
    {
        var problem = new FunctionProblem(x => x[0], Variable.Reals("x", 5, -5, 5)) { ActsAsProgram = isProgram };
        var of = problem.ToJob("de", new StopRules());
        var host = IslandHost.Create(of.Spec, Blueprint, new ScorerContext(0));
        var island = new HeadStart(of.Spec, host, new ScorerContext(0), pool, abandon.Token)
        {
            LongestGeneration = TimeSpan.FromSeconds(longestSeconds),
        };
        await island.Run(First());
        Assert.Equal(expected, island.MostLead);
    }

    [Theory]
    [InlineData("evaluations: 23_456")]
    [InlineData("generations: 333")]
    [InlineData("generations: 310")]
    [InlineData("target: 1e-3")]
    [InlineData("stall: 3000")]
    public async Task Islands_that_always_run_ahead_give_the_plain_answer(string stop)
    {
        var whole = TestJobs.Read(
            "{problem: {builtin: rastrigin, dimensions: 8}, " +
            $"algorithm: {{name: de, population: 10, rate: 0.1}}, stop: {{{stop}}}}}");
        var loop = EpochLoop.Start(whole.Spec);
        Dictionary<int, HeadStart> islands = [];
        var leads = 0;
        while (loop.Plan() is [_, ..] assignments)
        {
            foreach (var added in assignments.Where(assignment => assignment.Blueprint is not null))
            {
                islands[added.Island] = Eager(whole, added.Blueprint, added.Island);
            }

            var reports = await Task.WhenAll(assignments.Select(assignment => islands[assignment.Island].Run(assignment)));
            loop.CompleteEpoch(reports, TimeSpan.Zero);
            await Until(
                () => reports.All(report => report.ReachedTarget || report.Generations == 0 || islands[report.Island].Lead > 0));
            leads += islands.Values.Sum(island => island.Lead);
        }

        Assert.NotEqual(0, leads);
        Assert.Equal((await TestJobs.Run(whole)).Fingerprint, ResultBuilder.Build(whole, loop, whole.Name).Fingerprint);
    }

    private static Assignment First() => new(1, Usual, long.MaxValue) { Blueprint = Blueprint };

    private HeadStart Eager(Job of, IslandBlueprint? blueprint = null, int island = 0)
    {
        var scoring = new ScorerContext(island);
        var host = IslandHost.Create(of.Spec, blueprint ?? Blueprint, scoring);
        return new HeadStart(of.Spec, host, scoring, pool, abandon.Token) { LongestGeneration = Patience };
    }

    private double CountedSphere(double[] x) =>
        Interlocked.Increment(ref evaluations) >= throwsFrom ? throw new DivideByZeroException() : x.Sum(v => v * v);

    private async Task RunAhead()
    {
        await eager.Run(First());
        await Until(() => eager.Lead == Delay);
    }

    /// <summary>Waits for the condition, and then for the generation under way.</summary>
    private async Task Until(Func<bool> holds)
    {
        Assert.True(SpinWait.SpinUntil(holds, Patience));
        await pool.Run(() => 0);
    }
}
