using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OptCluster.Model;

namespace OptCluster.Search;

/// <summary>An island's evaluator: it counts against each order's budget, and turns a scorer's raw values into scores.</summary>
internal sealed class BudgetedEvaluator(Problem problem, IScorer scorer, BestKeeper keeper, Violations? weights = null)
    : IEvaluator
{
    private readonly Violations violations = weights ?? new Violations(problem);
    private readonly IRepair? repair = problem.CreateRepair();
    private readonly ScoringBatch batch = new(problem.Space, problem.Layout);
    private readonly int partsPerEvaluation = problem.PartsPerEvaluation;
    private readonly bool isPlain = problem.Layout is { Objectives: 1, Constraints: 0, Outputs: 0 };
    private long partsBefore;
    private long budget;

    private enum Role
    {
        Trial,
        Probe,
        Start,
    }

    /// <summary>
    /// The budget spent in this order, in parts. One evaluation is <see cref="Problem.PartsPerEvaluation"/> parts.
    /// </summary>
    public long Parts { get; private set; }

    public long Evaluations => (Parts + partsPerEvaluation - 1) / partsPerEvaluation;

    public long Failures { get; private set; }

    public Failure? FirstFailure { get; private set; }

    /// <summary>How often the island's best has changed in this order.</summary>
    public long Improvements { get; private set; }

    public Witness? Witness { get; init; }

    public bool IsSpent => Parts >= budget || batch.TimeUp.IsCancellationRequested;

    public void BeginOrder(long evaluations, long partsSoFar, CancellationToken timeUp, CancellationToken abandoned)
    {
        partsBefore = partsSoFar;
        Parts = 0;
        Failures = 0;
        FirstFailure = null;
        Improvements = 0;
        Witness?.BeginOrder();
        Limit(evaluations, timeUp, abandoned);
    }

    /// <summary>Sets the limits of the order under way.</summary>
    public void Limit(long evaluations, CancellationToken timeUp, CancellationToken abandoned)
    {
        budget = Math.Min(evaluations, long.MaxValue / partsPerEvaluation) * partsPerEvaluation;
        batch.TimeUp = timeUp;
        batch.Abandoned = abandoned;
    }

    public ValueTask<int> Evaluate(Population candidates, int start, int count) => Score(candidates, start, count, Role.Trial);

    public ValueTask<int> Probe(Population candidates, int start, int count) => Score(candidates, start, count, Role.Probe);

    /// <summary>An earlier answer that is given as a start must score the same, so its last digits are left alone.</summary>
    public ValueTask<int> EvaluateStarts(Population starts) => Score(starts, 0, starts.Count, Role.Start);

    public bool TryCharge(int parts)
    {
        batch.Abandoned.ThrowIfCancellationRequested();
        if (IsSpent)
        {
            return false;
        }

        var covered = parts <= budget - Parts;
        Parts = covered ? Parts + parts : budget;
        return covered;
    }

    public void Offer(Population scored, int member) => Keep(scored, member, 1, Math.Max(0, Parts - partsPerEvaluation));

    private void Keep(Population scored, int start, int count, long spentBefore)
    {
        var improved = keeper.Offer(scored, start, count);
        Improvements += improved ? 1 : 0;
        Witness?.See(scored, start, count, spentBefore, improved);
    }

    private async ValueTask<int> Score(Population candidates, int start, int count, Role role)
    {
        batch.Abandoned.ThrowIfCancellationRequested();
        var affordable = IsSpent ? 0 : (int)Math.Min(count, (budget - Parts) / partsPerEvaluation);
        for (var unpaid = start + affordable; unpaid < start + count; unpaid++)
        {
            candidates.ScoreOf(unpaid).Fail();
        }

        if (affordable == 0)
        {
            return 0;
        }

        if (role != Role.Probe && repair is not null)
        {
            Repair(repair, candidates, start, affordable, role);
        }

        batch.Load(candidates, start, affordable, (partsBefore + Parts) / partsPerEvaluation);
        await scorer.Score(batch);
        var scored = CompleteScores(candidates, start);
        Witness?.TickOff(candidates, start, batch);
        if (role != Role.Probe || repair is null)
        {
            Keep(candidates, start, affordable, Parts);
        }
        else
        {
            KeepClosed(repair, candidates, start, affordable);
        }

        Parts += (long)scored * partsPerEvaluation;
        return scored;
    }

    private void Repair(IRepair repair, Population candidates, int start, int count, Role role)
    {
        for (var point = start; point < start + count && !batch.TimeUp.IsCancellationRequested; point++)
        {
            batch.Abandoned.ThrowIfCancellationRequested();
            if (role != Role.Start || !repair.IsAsGoodAsRepaired(candidates.GenesOf(point)))
            {
                repair.Apply(candidates.GenesOf(point));
            }
        }
    }

    /// <summary>A probe beside an equality would win by using up the tolerance, so it must not become the answer.</summary>
    private void KeepClosed(IRepair repair, Population probes, int start, int count)
    {
        for (var probe = 0; probe < count; probe++)
        {
            if (repair.IsClosed(probes.ScoreOf(start + probe).Constraints))
            {
                Keep(probes, start + probe, 1, Parts + probe);
            }
        }
    }

    /// <summary>
    /// A fast path for one objective without constraints, where completing scores would cost as much as a cheap
    /// formula. It stops at the first score that is not finite, and returns how many it has completed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CompletePlainScores()
    {
        // Such a score is a violation and an objective, which is what a fitness is.
        var rows = MemoryMarshal.Cast<double, Fitness>(batch.Scores.Span);
        var objective = problem.Objectives[0];
        var point = 0;
        for (; point < rows.Length && double.IsFinite(rows[point].Objective); point++)
        {
            rows[point] = new Fitness(0, objective.Orient(rows[point].Objective));
        }

        return point;
    }

    /// <summary>Orients the objectives, sums the violations and marks the failures. Returns how many were scored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CompleteScores(Population candidates, int start)
    {
        var scored = batch.Count;
        var completed = isPlain && !batch.HasSkips ? CompletePlainScores() : 0;
        if (problem.LearnsSizes)
        {
            violations.Learn(candidates, start, batch.Count);
        }

        for (var point = completed; point < batch.Count; point++)
        {
            var score = candidates.ScoreOf(start + point);
            if (batch.WasSkipped(point))
            {
                scored--;
                score.Fail();
            }
            else if (!TryComplete(score))
            {
                Failures++;
                FirstFailure ??= DescribeFailure(point, score);
                score.Fail();
            }
        }

        return scored;
    }

    private bool TryComplete(Score score)
    {
        var finite = true;
        var objectives = score.Objectives;
        for (var i = 0; i < objectives.Length; i++)
        {
            finite &= double.IsFinite(objectives[i]);
            objectives[i] = problem.Objectives[i].Orient(objectives[i]);
        }

        foreach (var value in score.Constraints)
        {
            finite &= double.IsFinite(value);
        }

        score.Violation = violations.Of(score.Constraints);
        return finite;
    }

    private Failure DescribeFailure(int point, Score score) =>
        new(scorer.ExplainFailure(point) ?? NameNonFinite(score), batch.ValuesOf(point).ToArray());

    private string NameNonFinite(Score score)
    {
        static string Word(double value) => double.IsNaN(value) ? "NaN" : "infinite";

        var objective = Array.FindIndex(score.Objectives.ToArray(), value => !double.IsFinite(value));
        if (objective >= 0)
        {
            return $"'{problem.Objectives[objective].Name}' is {Word(score.Objectives[objective])}";
        }

        var constraint = Array.FindIndex(score.Constraints.ToArray(), value => !double.IsFinite(value));
        return $"the constraint '{problem.Constraints[constraint].Text}' is {Word(score.Constraints[constraint])}";
    }
}
