using OptCluster.Model;
using OptCluster.Numerics;

namespace OptCluster.Operators.Gradients;

/// <summary>
/// A problem's bounds and constraints near one point, as linear limits on a step. A step is in units of each gene's range.
/// </summary>
internal sealed class Linearisation(Problem problem, Slopes slopes)
{
    private readonly SearchSpace space = problem.Space;
    private readonly int[] genes = slopes.Genes;

    public LinearConstraints Limits { get; } = new(slopes.Genes.Length, problem.Constraints.Length);

    /// <summary>
    /// Sets the limits from a point's values and the slopes last measured. Each constraint is tightened by
    /// <paramref name="margin"/> times its <see cref="Slopes.SizeOf"/>.
    /// </summary>
    public void Around(Population point, double margin)
    {
        for (var i = 0; i < genes.Length; i++)
        {
            var gene = genes[i];
            Limits.Low[i] = (space.Lower[gene] - point.Genes[gene]) / space.RangeOf(gene);
            Limits.High[i] = (space.Upper[gene] - point.Genes[gene]) / space.RangeOf(gene);
        }

        for (var row = 0; row < Limits.Rows; row++)
        {
            var value = Slopes.Output(point, 0, row + 1);
            var inset = margin * slopes.SizeOf(point, row + 1);
            var slack = Math.Max(0, problem.Constraints[row].Aim - inset);
            var (low, high) = problem.Constraints[row].IsEquality
                ? (-slack - value, slack - value)
                : (double.NegativeInfinity, -inset - value);

            // A constraint that no real gene affects, such as one on integers alone, is dropped. Otherwise its violation would
            // leave no step that meets the limits.
            var isMovable = Linear.Largest(slopes.Of(row + 1)) > 0;
            slopes.Of(row + 1).CopyTo(Limits.Normal(row));
            Limits.Low[genes.Length + row] = isMovable ? low : double.NegativeInfinity;
            Limits.High[genes.Length + row] = isMovable ? high : double.PositiveInfinity;
        }
    }

    /// <summary>
    /// Shifts the limits by the error in the slopes' prediction for a step, so that the next solution follows curved constraints.
    /// </summary>
    public void Correct(Population point, ReadOnlySpan<double> step, Population reached)
    {
        for (var row = 0; row < Limits.Rows; row++)
        {
            var change = Slopes.Output(reached, 0, row + 1) - Slopes.Output(point, 0, row + 1);
            var error = change - Linear.Dot(Limits.Normal(row), step);
            Limits.Low[genes.Length + row] -= error;
            Limits.High[genes.Length + row] -= error;
        }
    }

    /// <summary>Adds a multiple of a step to a point. A gene that the step takes to a bound lands on it exactly.</summary>
    public void Move(Span<double> point, ReadOnlySpan<double> step, double length)
    {
        for (var i = 0; i < genes.Length; i++)
        {
            var gene = genes[i];
            var move = length * step[i];
            var range = space.RangeOf(gene);
            point[gene] = move <= (space.Lower[gene] - point[gene]) / range ? space.Lower[gene]
                : move >= (space.Upper[gene] - point[gene]) / range ? space.Upper[gene]
                : space.Clamp(gene, point[gene] + (move * range));
        }
    }
}
