using OptCluster.Numerics;
using OptCluster.Search;

namespace OptCluster.Algorithms.Sqp;

/// <summary>
/// One curvature for all directions (Barzilai and Borwein, 1988), for many genes under a few constraints. The step is then the
/// projection of a gradient step onto the limits, found by solving for one multiplier at a time.
/// </summary>
internal sealed class SpectralCurvature(int size, AlgorithmContext context) : Curvature
{
    private const int MostSweeps = 12;
    private const int MostDoublings = 56;
    private const int Bisections = 56;

    private readonly State state = context.State(() => new State());

    // The gradient step, less each constraint's multiple of its normal, before it is clamped to the bounds.
    private readonly double[] unbounded = new double[size];

    public override void Reset(ReadOnlySpan<double> diagonal) =>
        state.SecondDerivative = Linear.Norm(diagonal) / Math.Sqrt(size);

    public override void Learn(ReadOnlySpan<double> step, Span<double> change)
    {
        var measured = Linear.Dot(step, change) / Linear.Dot(step, step);
        var least = state.SecondDerivative / 100;
        state.SecondDerivative = measured > least && double.IsFinite(measured) ? measured : least;
    }

    public override bool Solve(
        ReadOnlySpan<double> gradient,
        LinearConstraints limits,
        Span<double> step,
        Span<double> multipliers)
    {
        gradient.CopyTo(unbounded);
        Linear.Scale(unbounded, -1 / state.SecondDerivative);
        multipliers.Clear();
        for (var sweep = 0; sweep < MostSweeps; sweep++)
        {
            if (SweepMultipliers(limits, step, multipliers))
            {
                break;
            }
        }

        WriteStep(limits, row: 0, multiplier: 0, step);
        Linear.Scale(multipliers, state.SecondDerivative);
        return double.IsFinite(Linear.Norm(multipliers) + Linear.Norm(unbounded));
    }

    /// <summary>Solves for each multiplier in turn, with the others fixed. Returns whether they have all converged.</summary>
    private bool SweepMultipliers(LinearConstraints limits, Span<double> step, Span<double> multipliers)
    {
        var hasConverged = true;
        for (var row = 0; row < limits.Rows; row++)
        {
            Linear.AddScaled(unbounded, limits.Normal(row), multipliers[row]);
            var multiplier = FindMultiplier(limits, row, step);
            Linear.AddScaled(unbounded, limits.Normal(row), -multiplier);
            var isUnchanged = Math.Abs(multiplier - multipliers[row]) <= 1e-12 * Math.Abs(multiplier);
            hasConverged = hasConverged && isUnchanged;
            multipliers[row] = multiplier;
        }

        return hasConverged;
    }

    /// <summary>The least multiple of a row's normal whose subtraction meets the row, or NaN if the bounds allow none.</summary>
    private double FindMultiplier(LinearConstraints limits, int row, Span<double> step)
    {
        var value = WriteStep(limits, row, 0, step);
        var target = Math.Clamp(value, limits.Low[size + row], limits.High[size + row]);
        if (value == target)
        {
            return 0;
        }

        var tooLittle = 0.0;
        var enough = (value - target) / Linear.Dot(limits.Normal(row), limits.Normal(row));
        for (var doublings = 0; FallsShort(enough, step); doublings++)
        {
            tooLittle = enough;
            enough = doublings < MostDoublings ? 2 * enough : double.NaN;
        }

        for (var i = 0; i < Bisections; i++)
        {
            var middle = (tooLittle + enough) / 2;
            if (FallsShort(middle, step))
            {
                tooLittle = middle;
            }
            else
            {
                enough = middle;
            }
        }

        return enough;

        bool FallsShort(double multiplier, Span<double> scratch) =>
            (WriteStep(limits, row, multiplier, scratch) - target) * multiplier > 0;
    }

    /// <summary>Writes the step for a multiplier of one row, clamped to the bounds. Returns the row's value there.</summary>
    private double WriteStep(LinearConstraints limits, int row, double multiplier, Span<double> step)
    {
        var normal = limits.Normal(row);
        for (var i = 0; i < size; i++)
        {
            step[i] = Math.Clamp(unbounded[i] - (multiplier * normal[i]), limits.Low[i], limits.High[i]);
        }

        return Linear.Dot(normal, step);
    }

    [GenerateSerializer, Alias("sqp.spectral")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public double SecondDerivative { get; set; }
    }
}
