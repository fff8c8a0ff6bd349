using System.Buffers;
using System.Diagnostics;
using OptCluster.Model;
using OptCluster.Numerics;

namespace OptCluster.Search;

/// <summary>Carries out one island's orders, one at a time, the same way in a grain and in process.</summary>
internal sealed class IslandHost
{
    private readonly SearchSpec spec;
    private readonly IslandState state;
    private readonly Island island;
    private readonly BestKeeper keeper;
    private readonly Violations violations;
    private readonly BudgetedEvaluator evaluator;
    private readonly FreshStarts freshStarts;
    private readonly List<Milestone> milestones = [];
    private volatile Population? publishedBest;
    private volatile bool bestIsWanted;

    private IslandHost(SearchSpec spec, IslandState state, ScorerContext scoring)
    {
        this.spec = spec;
        this.state = state;
        freshStarts = state.FreshStarts ?? new FreshStarts();
        violations = state.Sizes is null ? new Violations(spec.Problem) : new Violations(spec.Problem, state.Sizes);
        island = state.Blueprint.Build(new AlgorithmContext(spec.Problem, state.Random, state.States)
        {
            FreshStarts = freshStarts,
            Violations = violations,
        });
        keeper = spec.Algorithm.KeepBest(spec.Problem, state.Best);
        evaluator = new BudgetedEvaluator(spec.Problem, spec.Problem.CreateScorer(scoring), keeper, violations)
        {
            Witness = new Witness(spec.Problem, keeper, freshStarts),
        };
    }

    /// <summary>The generations of its next order that it has already run.</summary>
    public int Lead { get; private set; }

    public int Genes => island.Members.Genes.Length;

    /// <summary>Whether the next order would run one more generation, provided that it asks for one and can pay for it.</summary>
    public bool MayStepAhead => !island.IsIdle
        && keeper is { HasAbsoluteStanding: true, Members.Count: > 0 }
        && !HasReachedTarget();

    public static IslandHost Create(SearchSpec spec, IslandBlueprint blueprint, ScorerContext scoring)
    {
        var state = new IslandState
        {
            Blueprint = blueprint,
            Random = new Rng(spec.Seed, scoring.Island),
            Best = spec.Problem.NewPopulation(0),
            Sizes = spec.Problem.LearnsSizes ? Violations.KnownSizes(spec.Problem) : null,
        };
        return new IslandHost(spec, state, scoring);
    }

    public static IslandHost Restore(SearchSpec spec, byte[] saved, ScorerContext scoring) =>
        new(spec, StateSerializer.Load<IslandState>(saved), scoring);

    /// <summary>Only between orders, without a <see cref="Lead"/>, and never after one that threw.</summary>
    public byte[] Save() => StateSerializer.Save(state);

    public void Save(ArrayBufferWriter<byte> destination) => StateSerializer.Save(state, destination);

    /// <summary>Runs a generation of the next order, which has not come yet.</summary>
    public ValueTask StepAhead(CancellationToken abandoned)
    {
        Lead++;
        if (Lead == 1)
        {
            BeginOrder(long.MaxValue, default, abandoned);
        }

        MarkMilestone();
        return island.Step(evaluator);
    }

    /// <summary>
    /// Whether the assignment would have begun with exactly the generations of the <see cref="Lead"/>. If not, the
    /// island must be restored from its last report before it runs the assignment.
    /// </summary>
    public bool CanKeepLead(Assignment assignment) =>
        assignment is { Blueprint: null, Order.EndsAtCost: false }
        && Lead <= Math.Min(assignment.Order.Delay, assignment.Order.Generations)
        && evaluator.Evaluations < assignment.Budget;

    /// <summary>
    /// May be called from any thread during an order. The best point lags by one call: each call asks the island to
    /// publish a copy at its next generation.
    /// </summary>
    public OrderProgress Peek()
    {
        bestIsWanted = true;
        return new OrderProgress(evaluator.Evaluations, evaluator.Failures, publishedBest);
    }

    /// <summary>
    /// Runs an order on the pool or, without one, on the calling thread. If it throws, this host must not be used
    /// again.
    /// </summary>
    public async ValueTask<Report> Run(Assignment assignment, IComputeThreads? pool, CancellationToken abandoned)
    {
        using var clock = assignment.TimeLeft is { } left ? new CancellationTokenSource(left) : null;
        if (Lead == 0)
        {
            BeginOrder(assignment.Budget, clock?.Token ?? default, abandoned);
        }
        else
        {
            evaluator.Limit(assignment.Budget, clock?.Token ?? default, abandoned);
        }

        var report = pool is null
            ? await RunOrder(assignment, null, abandoned)
            : await pool.Run(() => RunOrder(assignment, pool, abandoned).AsTask());
        return clock is { IsCancellationRequested: true } ? report with { TimeRanOut = true } : report;
    }

    private void BeginOrder(long budget, CancellationToken timeUp, CancellationToken abandoned)
    {
        evaluator.BeginOrder(budget, state.Parts, timeUp, abandoned);
        milestones.Clear();
    }

    private async ValueTask<Report> RunOrder(Assignment assignment, IComputeThreads? pool, CancellationToken abandoned)
    {
        var order = assignment.Order;
        keeper.UseReference(assignment.Reference);
        if (assignment.Blueprint is not null)
        {
            violations.Learn(assignment.Sizes);
            await Populate(assignment.ScoresStarts);
        }

        // What the order carries is received once: after its delay, or at its end if that comes sooner.
        var generations = Lead;
        Lead = 0;
        if (generations == order.Delay)
        {
            await Receive(order);
        }

        var sliceStart = Stopwatch.GetTimestamp();
        var worked = 0L;
        while (generations < order.Generations && !EndsEarly(assignment, generations))
        {
            abandoned.ThrowIfCancellationRequested();
            PublishBest();
            MarkMilestone();
            if (pool is not null && pool.ShouldYield(sliceStart, worked))
            {
                // Other islands and other jobs get their turn on the thread; that changes when things happen, not what.
                worked += Stopwatch.GetTimestamp() - sliceStart;
                await Task.Yield();
                sliceStart = Stopwatch.GetTimestamp();
            }

            await island.Step(evaluator);
            generations++;
            if (generations == order.Delay)
            {
                await Receive(order);
            }
        }

        if (generations < order.Delay)
        {
            await Receive(order);
        }

        state.Parts += evaluator.Parts;
        state.FreshStarts = freshStarts;
        return BuildReport(assignment, generations);
    }

    private async ValueTask Populate(bool scoresStarts)
    {
        var starts = spec.Problem.NewPopulation(scoresStarts ? spec.Starts.Count : 0);
        for (var i = 0; i < starts.Count; i++)
        {
            spec.Problem.Space.Encode(spec.Starts[i], starts.GenesOf(i));
        }

        await evaluator.EvaluateStarts(starts);

        // Starts often lie right on the constraints, so the sizes are learnt from the island's own points instead.
        var weighsAgain = starts.Count > 0 && spec.Problem.LearnsSizes;
        if (weighsAgain)
        {
            violations.Forget();
            keeper.Clear();
        }

        await island.Populate(evaluator);
        if (weighsAgain)
        {
            violations.Learn(starts, 0, starts.Count);
            starts = violations.Reweigh(starts);
            keeper.Offer(starts, 0, starts.Count);
        }

        if (starts.Count > 0)
        {
            freshStarts.End();
            island.Adopt(starts);
        }
    }

    private ValueTask Receive(Order order)
    {
        if (order.Immigrants is { Count: > 0 } && !island.SetsImmigrantsAside)
        {
            freshStarts.End();
        }

        // The sender may have learnt other sizes.
        var weighed = state.Sizes is not null && order.Immigrants is { } immigrants
            ? order with { Immigrants = violations.Reweigh(immigrants) }
            : order;
        return island.Receive(weighed, evaluator);
    }

    private bool EndsEarly(Assignment assignment, int generations) =>
        evaluator.IsSpent
        || island.IsIdle
        || (assignment.Order.EndsAtCost && generations > 0 && evaluator.Evaluations >= assignment.Order.Cost)
        || (keeper.Members.Count == 0 && evaluator.Failures >= assignment.FailureAllowance)

        // An island's own front may meet a target that the job's thinned front just misses. Such an island still runs a
        // generation in each order, or the job would stand still.
        || ((generations > 0 || keeper.HasAbsoluteStanding) && HasReachedTarget());

    private bool HasReachedTarget() => spec.Stop.Target is not null && spec.MeetsTarget(keeper.Standing);

    private void PublishBest()
    {
        if (bestIsWanted)
        {
            bestIsWanted = false;
            publishedBest = keeper.Members.Clone();
        }
    }

    /// <summary>
    /// Notes the standing whenever the island's total spending has grown by a fifth, so later orders have few
    /// milestones or none. A front has none at all.
    /// </summary>
    private void MarkMilestone()
    {
        var last = state.Parts + (milestones.Count == 0 ? 0 : milestones[^1].Parts);
        if (state.Parts + evaluator.Parts > last + (last / 5) && keeper.HasAbsoluteStanding)
        {
            var standing = keeper.ReportedStanding(spec.Problem);
            milestones.Add(new Milestone(evaluator.Parts, standing, Spread.Of(island.Members, spec.Problem.Space)));
        }
    }

    private Report BuildReport(Assignment assignment, int generations)
    {
        var order = assignment.Order;
        var sent = island.Send(order);
        return new Report
        {
            Island = order.Island,
            Generations = generations,
            Parts = evaluator.Parts,
            Failures = evaluator.Failures,
            FirstFailure = evaluator.FirstFailure,
            Best = keeper.Members.Clone(),
            Standing = keeper.Standing,
            Improved = evaluator.Improvements > 0,
            ReachedTarget = HasReachedTarget(),
            Diversity = Spread.Of(island.Members, spec.Problem.Space),
            Emigrants = sent.Emigrants,
            Payload = sent.Payload,
            Milestones = [.. milestones],
            Testimony = evaluator.Witness?.Testimony,
            Sizes = state.Sizes?.ToArray(),
            WorstAdmitted = assignment.Reference is null ? keeper.WorstAdmitted : null,
        };
    }
}
