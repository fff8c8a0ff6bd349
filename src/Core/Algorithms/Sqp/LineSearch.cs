using OptCluster.Model;
using OptCluster.Operators.Gradients;
using OptCluster.Search;

namespace OptCluster.Algorithms.Sqp;

/// <summary>Tries several lengths of a step at once, and judges them by the objective plus a price on each constraint's violation (Han and Powell).</summary>
internal sealed class LineSearch(Linearisation linearisation, AlgorithmContext context)
{
    private const int MostBatches = 4;
    private const double Retreat = 0.005;
    private static readonly double[] Lengths = [1, 2.2, 0.4, 0.1];

    private readonly Problem problem = context.Problem;
    private readonly State state = context.State(() => new State { Prices = new double[context.Problem.Constraints.Length] });

    /// <summary>The points of the last batch.</summary>
    public Population Trials { get; } = context.Problem.NewPopulation(Lengths.Length);

    public void Reset() => Array.Clear(state.Prices);

    /// <summary>A price above its multiplier makes the step a descent; one that falls slowly keeps the search from cycling.</summary>
    public void Reprice(ReadOnlySpan<double> multipliers)
    {
        for (var i = 0; i < multipliers.Length; i++)
        {
            var needed = 1.5 * Math.Abs(multipliers[i]);
            state.Prices[i] = Math.Max(needed, (state.Prices[i] + needed) / 2);
        }
    }

    public double MeritOf(Population points, int member)
    {
        var score = points.ScoreOf(member);
        var merit = score.Objectives[0];
        for (var i = 0; i < state.Prices.Length && !score.IsFailed; i++)
        {
            merit += state.Prices[i] * Math.Max(0, problem.Excess(i, score.Constraints[i]));
        }

        return merit;
    }

    /// <summary>Searches the arc point + t·step + t²·bend. Returns the best of <see cref="Trials"/> that improves on the point, if any does.</summary>
    public async ValueTask<int?> Search(Population point, double[] step, double[] bend, IEvaluator evaluator)
    {
        var (winner, least, scale) = ((int?)null, MeritOf(point, 0), 1.0);
        for (var batch = 0; batch < MostBatches && winner is null; batch++, scale *= Retreat)
        {
            for (var trial = 0; trial < Lengths.Length; trial++)
            {
                var length = scale * Lengths[trial];
                Trials.Set(trial, point, 0);
                linearisation.Move(Trials.GenesOf(trial), step, length);
                linearisation.Move(Trials.GenesOf(trial), bend, length * length);
            }

            await evaluator.Evaluate(Trials);
            for (var trial = 0; trial < Lengths.Length; trial++)
            {
                (winner, least) = MeritOf(Trials, trial) < least ? (trial, MeritOf(Trials, trial)) : (winner, least);
            }
        }

        return winner;
    }

    [GenerateSerializer, Alias("sqp.line-search")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public required double[] Prices { get; init; }
    }
}
