using OptCluster.Model;
using OptCluster.Model.Fronts;
using OptCluster.Numerics;

namespace OptCluster.Search;

/// <summary>
/// Makes every decision between epochs, for the coordinator grain and the in-process runner alike. A driver calls
/// <see cref="Plan"/>, runs the assignments wherever it likes, and hands their reports to <see cref="CompleteEpoch"/>.
/// It repeats that until a plan is empty.
/// </summary>
internal sealed class EpochLoop
{
    private const long CoordinatorStream = -1;
    private const int MostIdleEpochs = 10_000;

    // Timers take no more than 49 days; a longer limit is judged at the end of the epoch.
    private static readonly TimeSpan LongestTimer = TimeSpan.FromDays(45);

    private readonly SearchSpec spec;
    private readonly Coordination coordination;
    private readonly BestKeeper keeper;
    private readonly HistoryRecorder history;
    private readonly Violations? violations;
    private Assignment[] assignments = [];

    private EpochLoop(SearchSpec spec, Ledger ledger)
    {
        this.spec = spec;
        Ledger = ledger;
        coordination = spec.Algorithm.Coordinate(new AlgorithmContext(spec.Problem, ledger.Random, ledger.CoordinationStates));
        keeper = spec.Algorithm.KeepBest(spec.Problem, ledger.Best);
        keeper.UseReference(ledger.Reference);
        history = new HistoryRecorder(ledger, keeper, spec.Problem);
        violations = ledger.Sizes is null ? null : new Violations(spec.Problem, ledger.Sizes);
    }

    /// <summary>For reading only.</summary>
    public Ledger Ledger { get; }

    /// <summary>Why the last plan was empty.</summary>
    public StopReason? StopReason { get; private set; }

    private long FailuresToGiveUp => spec.Problem.IsExpensive ? 100 : 10_000;

    public static EpochLoop Start(SearchSpec spec) => new(spec, new Ledger
    {
        Best = spec.Problem.NewPopulation(0),
        Random = new Rng(spec.Seed, CoordinatorStream),
        Reference = spec.Reference,
        Sizes = spec.Problem.LearnsSizes ? Violations.KnownSizes(spec.Problem) : null,
    });

    /// <summary>The job may have other stop rules than it had, which is how a finished run is extended.</summary>
    public static EpochLoop Restore(SearchSpec spec, byte[] saved) => new(spec, StateSerializer.Load<Ledger>(saved));

    /// <summary>
    /// Must not be called between a plan and its reports, since a checkpoint holds the loop and the islands as they
    /// stand after the same epoch.
    /// </summary>
    public byte[] Save() => assignments.Length == 0
        ? StateSerializer.Save(Ledger)
        : throw new InvalidOperationException("The loop cannot be saved in the middle of an epoch.");

    /// <summary>The next epoch's assignments in island order, or none if the job is over.</summary>
    public IReadOnlyList<Assignment> Plan()
    {
        StopReason = CheckStopRules();
        if (StopReason is not null)
        {
            return [];
        }

        var plan = new EpochPlan(spec, Ledger);
        coordination.Plan(plan);
        plan.Orders.Sort(static (one, other) => one.Island.CompareTo(other.Island));
        assignments = Assign(plan.Orders, plan.GenerationsLeft);
        StopReason = assignments.Length == 0 ? Search.StopReason.Converged : null;
        return assignments;
    }

    /// <summary>Takes a report for each assignment, in the same order, and the time since the last epoch ended.</summary>
    public void CompleteEpoch(Report[] reports, TimeSpan duration)
    {
        reports = violations is null ? reports : Array.ConvertAll(reports, report => Reweigh(report, violations));
        var generationsBefore = Ledger.Generations;
        var partsBefore = Ledger.Parts;
        var before = history.Before(reports);
        EvidenceRecorder.Record(Ledger, reports, spec.Problem.PartsPerEvaluation);
        Ledger.Epoch++;
        var bestChanged = false;
        foreach (var report in reports)
        {
            bestChanged |= Merge(report);
        }

        ChooseReference(reports);
        CountSpending(reports, duration);
        Ledger.IdleEpochs = Ledger.Parts == partsBefore ? Ledger.IdleEpochs + 1 : 0;
        Ledger.HasThinned |= keeper.HasThinned;
        if (keeper.Standing.Beats(Ledger.Standing) || (bestChanged && keeper.HidesProgressAt(Ledger.Standing)))
        {
            Ledger.Standing = keeper.Standing;
            Ledger.ImprovedAt = Ledger.Evaluations;
        }

        Ledger.FirstPassage = spec.MeetsTarget(Ledger.Standing)
            ? generationsBefore + GenerationsToTarget(reports, generationsBefore)
            : null;
        history.Record(before, reports);
        Ledger.LastReports = reports;
        assignments = [];
    }

    /// <summary>The thinned history, ending with the last epoch.</summary>
    public IReadOnlyList<HistoryEntry> History() => history.Entries;

    /// <summary>Islands that began together learn different sizes, so their violations are put on the job's scale.</summary>
    private static Report Reweigh(Report report, Violations violations)
    {
        violations.Learn(report.Sizes);
        var best = violations.Reweigh(report.Best);
        return best == report.Best
            ? report
            : report with { Best = best, Standing = report.Standing with { Violation = best.FitnessOf(0).Violation } };
    }

    private StopReason? CheckStopRules() =>
        spec.MeetsTarget(Ledger.Standing) ? Search.StopReason.Target
        : Ledger.Evaluations >= spec.Stop.Evaluations ? Search.StopReason.Evaluations
        : Ledger.Epoch > 0 && Ledger.Generations >= spec.Stop.Generations ? Search.StopReason.Generations
        : Ledger.Elapsed >= spec.Stop.Time ? Search.StopReason.Time
        : Ledger.Best.Count == 0 && Ledger.Failures >= FailuresToGiveUp ? Search.StopReason.Failures
        : Ledger.Best.Count > 0 && Ledger.Evaluations - Ledger.ImprovedAt >= spec.Stop.Stall ? Search.StopReason.Stall
        : Ledger.IdleEpochs >= MostIdleEpochs ? Search.StopReason.Converged
        : null;

    private Assignment[] Assign(List<Order> orders, long generationsLeft)
    {
        var isFirstEpoch = Ledger.Epoch == 0;
        var evaluationsLeft = spec.Stop.Evaluations - Ledger.Evaluations;
        var budgets = BudgetAllocator.Evaluations(orders, evaluationsLeft, starts: isFirstEpoch ? spec.Starts.Count : 0);
        var generations = BudgetAllocator.Generations(orders, generationsLeft, spec.Algorithm.AddsGenerations);
        var timeLeft = spec.Stop.Time - Ledger.Elapsed;
        var assigned = new Assignment[orders.Count];
        for (var i = 0; i < assigned.Length; i++)
        {
            var order = orders[i];
            if (order.Generations != generations[i])
            {
                order = order with { Generations = (int)generations[i] };
            }

            var island = Ledger.Islands[order.Island];
            assigned[i] = new Assignment(Ledger.Epoch + 1, order, budgets[i])
            {
                Blueprint = island.Unbuilt,
                Reference = Ledger.Reference,
                Sizes = island.Unbuilt is null ? null : Ledger.Sizes?.ToArray(),
                ScoresStarts = isFirstEpoch && i == 0,
                FailureAllowance = FailureAllowance(orders.Count),
                TimeLeft = timeLeft < LongestTimer ? timeLeft : null,
            };
            island.Unbuilt = null;
            Ledger.Migrants += order.Immigrants?.Count ?? 0;
        }

        return assigned;
    }

    /// <summary>Each order's share, rounded up, of the failures left before a job with no success gives up.</summary>
    private long? FailureAllowance(int orders) =>
        Ledger.Best.Count == 0 ? ((FailuresToGiveUp - Ledger.Failures - 1) / orders) + 1 : null;

    /// <summary>Returns whether the job's best has changed.</summary>
    private bool Merge(Report report)
    {
        var island = Ledger.Islands[report.Island];
        island.Parts += report.Parts;
        island.Generations += report.Generations;
        island.Standing = report.Standing;
        island.ReportedViolation = report.Best.Count == 0 ? null : spec.Problem.ReportedViolation(report.Best.ScoreOf(0));
        island.Diversity = report.Diversity;
        island.LastEpoch = Ledger.Epoch;
        Ledger.Parts += report.Parts;
        Ledger.Failures += report.Failures;
        Ledger.FirstFailure ??= report.FirstFailure;
        if (!report.Improved || !keeper.Offer(report.Best, 0, report.Best.Count))
        {
            return false;
        }

        Ledger.Finder = report.Island;
        return true;
    }

    /// <summary>Brings the counts that the stop rules read up to date, once the reports are merged.</summary>
    private void CountSpending(Report[] reports, TimeSpan duration)
    {
        var parts = spec.Problem.PartsPerEvaluation;
        Ledger.Evaluations = (Ledger.Parts + parts - 1) / parts;
        Ledger.Generations += spec.Algorithm.AddsGenerations
            ? reports.Sum(report => (long)report.Generations)
            : reports.Max(report => report.Generations);

        // An island's timer may fire a moment before this clock reaches the limit. The time is up all the same.
        Ledger.Elapsed += duration;
        if (spec.Stop.Time is { } limit && Ledger.Elapsed < limit && reports.Any(report => report.TimeRanOut))
        {
            Ledger.Elapsed = limit;
        }
    }

    /// <summary>
    /// If a job with several objectives gives no reference point, the first epoch with a feasible point sets one. It lies
    /// beyond every point that the islands' fronts have held.
    /// </summary>
    private void ChooseReference(Report[] reports)
    {
        var worstAdmitted = reports.Select(report => report.WorstAdmitted).OfType<double[]>();
        if (keeper.ChooseReference(worstAdmitted) is not { } reference)
        {
            return;
        }

        Ledger.Reference = reference;
        foreach (var report in reports.Where(report => report.Standing.IsFeasible))
        {
            Ledger.Islands[report.Island].Standing = new Fitness(0, 0 - Hypervolume.Of(report.Best, reference));
        }
    }

    /// <summary>
    /// How many of the job's generations into this epoch the target was first reached. Where generations add up, the
    /// islands count as taking turns: one generation of an island that had a third of the epoch counts as three.
    /// </summary>
    private long GenerationsToTarget(Report[] reports, long generationsBefore)
    {
        var ordered = assignments.Sum(assignment => (long)assignment.Order.Generations);
        var soonest = Ledger.Generations - generationsBefore;
        for (var i = 0; i < reports.Length; i++)
        {
            if (reports[i].ReachedTarget)
            {
                var own = Math.Max(1, assignments[i].Order.Generations);
                var weight = spec.Algorithm.AddsGenerations ? (double)ordered / own : 1;
                soonest = Math.Min(soonest, (long)Math.Ceiling(reports[i].Generations * weight));
            }
        }

        return soonest;
    }
}
