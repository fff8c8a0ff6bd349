using OptCluster.Model;
using OptCluster.Operators.Gradients;
using OptCluster.Search;

namespace OptCluster.Algorithms.Sqp;

/// <summary>
/// Tries several lengths of a step at once. It judges them by the merit function of Han and Powell: the objective, plus each
/// constraint's violation times a price.
/// </summary>
internal sealed class LineSearch(Linearisation linearisation, AlgorithmContext context)
{
    private const int MostBatches = 4;
    private const double BacktrackFactor = 0.005;
    private static readonly double[] Lengths = [1, 2.2, 0.4, 0.1];

    private readonly Problem problem = context.Problem;
    private readonly State state = context.State(() => new State
    {
        Prices = new double[context.Problem.Constraints.Length],
    });

    /// <summary>The points of the last batch.</summary>
    public Population Trials { get; } = context.Problem.NewPopulation(Lengths.Length);

    public void Reset() => Array.Clear(state.Prices);

    /// <summary>
    /// Keeps each price above its constraint's multiplier, so that the step lowers the merit. Prices fall only gradually, which
    /// keeps the search from cycling.
    /// </summary>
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
        if (score.IsFailed)
        {
            return merit;
        }

        for (var i = 0; i < state.Prices.Length; i++)
        {
            merit += state.Prices[i] * Math.Max(0, problem.Constraints[i].Excess(score.Constraints[i]));
        }

        return merit;
    }

    /// <summary>
    /// Searches the arc point + t·step + t²·correction. Returns the index of the best of <see cref="Trials"/>, or null if no
    /// trial improves on the point.
    /// </summary>
    public async ValueTask<int?> Search(Population point, double[] step, double[] correction, IEvaluator evaluator)
    {
        var meritBefore = MeritOf(point, 0);
        var scale = 1.0;
        for (var batch = 0; batch < MostBatches; batch++)
        {
            for (var trial = 0; trial < Lengths.Length; trial++)
            {
                var length = scale * Lengths[trial];
                Trials.Set(trial, point, 0);
                linearisation.Move(Trials.GenesOf(trial), step, length);
                linearisation.Move(Trials.GenesOf(trial), correction, length * length);
            }

            await evaluator.Evaluate(Trials);
            if (BestTrialBelow(meritBefore) is { } winner)
            {
                return winner;
            }

            scale *= BacktrackFactor;
        }

        return null;
    }

    private int? BestTrialBelow(double meritToBeat)
    {
        int? best = null;
        for (var trial = 0; trial < Lengths.Length; trial++)
        {
            var merit = MeritOf(Trials, trial);
            if (merit < meritToBeat)
            {
                best = trial;
                meritToBeat = merit;
            }
        }

        return best;
    }

    [GenerateSerializer, Alias("sqp.line-search")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public required double[] Prices { get; init; }
    }
}
