using OptCluster.Formulas.Evaluation;
using OptCluster.Model;
using OptCluster.Numerics;

namespace OptCluster.Problems.Constraints;

/// <summary>Measures how far each constraint moves when a point's reals and outputs change by a small share.</summary>
internal sealed class Sensitivity(SearchSpace space, IReadOnlyList<Comparison> comparisons, int inputs)
{
    private const int Nudges = 4;

    // A value near zero is nudged as if it were this share of its range.
    private const double LeastMagnitude = 1e-5;

    private readonly Plan plan = Planner.Interpret([.. comparisons.Select(comparison => comparison.Excess)], inputs);

    // An output that is compared with zero shrinks along with the slack, so a share of it says nothing.
    private readonly int[] unknown =
    [
        .. Comparison.ThatRead(comparisons, input => input.Offset >= space.Dimensions)
            .Where(comparison => comparison.IsAgainstZero)
            .SelectMany(comparison => comparison.Constraints),
    ];

    /// <summary>The largest change of each constraint over a few seeded nudges; NaN where that cannot tell its scale.</summary>
    public double[] At(double[] values, double[] outputs, double share)
    {
        double[] point = [.. values, .. outputs];
        double[] reaches = [.. space.Variables.SelectMany(variable => ReachesOf(variable, values)), .. outputs.Select(Math.Abs)];
        var here = ExcessesAt(point);
        var changes = new double[here.Length];
        var random = new Rng(seed: 0, stream: 0);
        for (var nudge = 0; nudge < Nudges; nudge++)
        {
            var there = ExcessesAt([.. point.Zip(reaches, (value, reach) => value + (share * reach * random.NextDouble(-1, 1)))]);
            for (var i = 0; i < changes.Length; i++)
            {
                var change = Math.Abs(there[i] - here[i]);
                changes[i] = change > changes[i] ? change : changes[i];
            }
        }

        Array.ForEach(unknown, constraint => changes[constraint] = double.NaN);
        return changes;
    }

    /// <summary>What each element's nudge is a share of: its magnitude, or its range if that is smaller.</summary>
    private IEnumerable<double> ReachesOf(Variable variable, double[] values) => Enumerable.Range(0, variable.Size).Select(i =>
    {
        var magnitude = Math.Abs(values[variable.Offset + i]);
        var range = variable.Max[i] - variable.Min[i];
        var least = variable.IsLog ? 0 : LeastMagnitude * (variable.IsOpen(i) ? variable.StartMagnitude(i) : range);
        return space.IsFreeReal(variable.Offset + i) ? Math.Min(range, Math.Max(magnitude, least)) : 0;
    });

    private double[] ExcessesAt(double[] point) => [.. plan.Evaluate(point).SelectMany(excesses => excesses)];
}
