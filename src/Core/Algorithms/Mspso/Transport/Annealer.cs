using System.Runtime.CompilerServices;
using OptCluster.Algorithms.Pso.Agents;
using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Problems.Transport;
using OptCluster.Search;

namespace OptCluster.Algorithms.Mspso.Transport;

/// <summary>
/// An agent for transport alone, which keeps a whole plan and anneals it by handovers, on a weighted sum of cost and
/// time. The slaves' weights are spread so that together they cover the front. Each changed row is charged to the
/// budget, and each plan tried is offered to the archive.
/// </summary>
internal sealed class Annealer(
    TransportProblem problem,
    int slave,
    int handovers,
    BestKeeper archive,
    AlgorithmContext context) : Agent
{
    // Temperatures are shares of what one customer adds to a plan's weighted sum.
    private const double Hottest = 0.1;
    private const double Coldest = 0.015;

    // A plan that is this many temperatures worse than the best of the front is replaced by that best.
    private const double MostLag = 10;

    // After this share of the cooling, every round starts from a plan of the front.
    private const double PolishFrom = 0.9;

    // A rise of more than this many temperatures is refused outright: it would pass too rarely to be worth a logarithm.
    private const double LargestAcceptableRise = 12;

    private readonly State state = context.State(() => new State { Plan = problem.NewPopulation(1) });
    private readonly TransportInstance instance = problem.Instance;
    private readonly HandoverDraw draw = new(problem.Instance, context.Random);
    private readonly PlanScorer scorer = new(problem.Instance);
    private readonly double[] scoreBefore = new double[problem.Layout.Width];
    private Prices prices;
    private double temperature;

    public override bool HasWork => handovers > 0 && instance.Suppliers.Length > 1;

    /// <summary>
    /// Sets the weights and the temperature, and changes to a plan of the front if the annealer's own has fallen far behind.
    /// </summary>
    public void BeginRound(Population front, double progress)
    {
        // Each slave draws from its own band of weights. The outer bands reach past 0 and 1 and are clamped, so that
        // the cheapest and the fastest plan get more work.
        var position = (slave + context.Random.NextDouble()) / instance.Suppliers.Length;
        var weight = Math.Clamp((position * 1.1) - 0.05, 0.01, 0.99);
        prices = new Prices(weight / ScaleOf(front, objective: 0), (1 - weight) / ScaleOf(front, objective: 1));
        temperature = Hottest * Elementary.Pow(Coldest / Hottest, progress) / instance.Customers.Length;

        var best = Enumerable.Range(0, front.Count).MinBy(member => prices.Of(front.ScoreOf(member)));
        var lagsBehind = prices.Of(state.Plan.ScoreOf(0)) > prices.Of(front.ScoreOf(best)) + (MostLag * temperature);
        if (progress > PolishFrom || lagsBehind)
        {
            state.Plan.Set(0, front, best);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ValueTask Act(IEvaluator evaluator)
    {
        for (var attempt = 0; attempt < handovers && !evaluator.IsSpent; attempt++)
        {
            if (draw.TryDraw(state.Plan.GenesOf(0), state.Plan.ScoreOf(0), prices, out var handover))
            {
                Try(handover, evaluator);
            }
        }

        return ValueTask.CompletedTask;
    }

    /// <summary>The least value of an objective on the front, or 1 if that is not positive.</summary>
    private static double ScaleOf(Population front, int objective)
    {
        var least = Enumerable.Range(0, front.Count).Min(member => front.ScoreOf(member).Objectives[objective]);
        return least > 0 ? least : 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Try(Handover handover, IEvaluator evaluator)
    {
        var (first, second) = handover;
        var hasThirdSupplier = second.Units > 0 && second.Taker != first.Giver;
        if (!evaluator.TryCharge(hasThirdSupplier ? 3 : 2))
        {
            return;
        }

        var plan = state.Plan.GenesOf(0);
        var score = state.Plan.ScoreOf(0);
        var before = prices.Of(score);
        state.Plan.Scores.CopyTo(scoreBefore, 0);
        Apply(handover, plan, direction: 1);
        scorer.ScoreRow(plan, first.Giver, score);
        scorer.ScoreRow(plan, first.Taker, score);
        if (hasThirdSupplier)
        {
            scorer.ScoreRow(plan, second.Taker, score);
        }

        PlanScorer.Total(score);
        if (archive.Offer(state.Plan, 0, 1))
        {
            evaluator.Offer(state.Plan, 0);
        }

        if (!Accepts((prices.Of(score) - before) / temperature))
        {
            Apply(handover, plan, direction: -1);
            scoreBefore.CopyTo(state.Plan.Scores, 0);
        }
    }

    /// <summary>The Metropolis test, for a rise that is measured in temperatures.</summary>
    private bool Accepts(double rise) =>
        rise <= 0 || (rise < LargestAcceptableRise && rise < -Elementary.Log(1 - context.Random.NextDouble()));

    private void Apply(Handover handover, Span<double> plan, int direction)
    {
        foreach (var (giver, taker, customer, units) in (ReadOnlySpan<Leg>)[handover.First, handover.Second])
        {
            instance.Row(plan, giver)[customer] -= direction * units;
            instance.Row(plan, taker)[customer] += direction * units;
        }
    }

    [GenerateSerializer, Alias("mspso.annealer")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public required Population Plan { get; init; }
    }
}
