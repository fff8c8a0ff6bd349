using System.Runtime.CompilerServices;
using OptCluster.Algorithms.Pso.Agents;
using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Problems.Transport;
using OptCluster.Search;

namespace OptCluster.Algorithms.Mspso.Transport;

/// <summary>
/// A second Improver, for transport alone. It keeps a whole plan and anneals it by handovers, on a weighted sum of cost and time. The slaves'
/// weights are spread so that together they cover the front. Each changed row is paid for, and each plan tried is offered to the archive.
/// </summary>
internal sealed class Annealer(TransportProblem problem, int slave, int handovers, BestKeeper archive, AlgorithmContext context) : Agent
{
    // Temperatures are shares of what one customer adds to a plan's weighted sum.
    private const double Hottest = 0.1;
    private const double Coldest = 0.015;

    // A plan that is so many temperatures behind the front is given up. In the last stretch every round starts from the front.
    private const double MostLag = 10;
    private const double PolishFrom = 0.9;

    // An uphill step of more than so many temperatures would be taken too rarely to be worth a logarithm.
    private const double Hopeless = 12;

    private readonly State state = context.State(() => new State { Plan = problem.NewPopulation(1) });
    private readonly TransportInstance instance = problem.Instance;
    private readonly HandoverDraw draw = new(problem.Instance, context.Random);
    private readonly PlanScorer scorer = new(problem.Instance);
    private readonly double[] scoreBefore = new double[problem.Layout.Width];
    private Prices prices;
    private double temperature;

    public override bool HasWork => handovers > 0 && instance.Suppliers.Length > 1;

    /// <summary>Sets the weights and the temperature, and changes to a plan of the front if the annealer's own has fallen far behind.</summary>
    public void BeginRound(Population front, double progress)
    {
        var members = Enumerable.Range(0, front.Count);
        double Unit(int objective) => members.Min(member => front.ScoreOf(member).Objectives[objective]) is var least and > 0 ? least : 1;

        // Each slave has its own band of weights. The outer bands reach past the ends, so that the cheapest and the fastest plan get more work.
        var weight = Math.Clamp(((slave + context.Random.NextDouble()) / instance.Suppliers.Length * 1.1) - 0.05, 0.01, 0.99);
        prices = new Prices(weight / Unit(0), (1 - weight) / Unit(1));
        temperature = Hottest * Elementary.Pow(Coldest / Hottest, progress) / instance.Customers.Length;
        var best = members.MinBy(member => prices.Of(front.ScoreOf(member)));
        if (progress > PolishFrom || prices.Of(state.Plan.ScoreOf(0)) > prices.Of(front.ScoreOf(best)) + (MostLag * temperature))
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Try(Handover handover, IEvaluator evaluator)
    {
        var (first, second) = handover;
        var hasThird = second.Units > 0 && second.Taker != first.Giver;
        if (!evaluator.TryCharge(hasThird ? 3 : 2))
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
        if (hasThird)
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

    private bool Accepts(double rise) => rise <= 0 || (rise < Hopeless && rise < -Elementary.Log(1 - context.Random.NextDouble()));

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
