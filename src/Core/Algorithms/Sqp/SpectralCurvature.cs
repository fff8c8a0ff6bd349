using OptCluster.Numerics;
using OptCluster.Search;

namespace OptCluster.Algorithms.Sqp;

/// <summary>
/// One curvature for all directions (Barzilai and Borwein, 1988), for many genes under a few constraints. The step is then the
/// projection of a gradient step onto the limits, found by settling one multiplier at a time.
/// </summary>
internal sealed class SpectralCurvature(int size, AlgorithmContext context) : Curvature
{
    private const int MostSweeps = 12;
    private const int Halvings = 56;

    private readonly State state = context.State(() => new State());
    private readonly double[] unbounded = new double[size];

    public override void Reset(ReadOnlySpan<double> diagonal) => state.Bend = Linear.Norm(diagonal) / Math.Sqrt(size);

    public override void Learn(ReadOnlySpan<double> step, Span<double> change)
    {
        var bend = Linear.Dot(step, change) / Linear.Dot(step, step);
        state.Bend = bend > state.Bend / 100 && double.IsFinite(bend) ? bend : state.Bend / 100;
    }

    public override bool Solve(ReadOnlySpan<double> gradient, LinearConstraints limits, Span<double> step, Span<double> multipliers)
    {
        gradient.CopyTo(unbounded);
        Linear.Scale(unbounded, -1 / state.Bend);
        multipliers.Clear();
        var isSettled = false;
        for (var sweep = 0; sweep < MostSweeps && !isSettled; sweep++)
        {
            isSettled = true;
            for (var row = 0; row < limits.Rows; row++)
            {
                Linear.AddScaled(unbounded, limits.Normal(row), multipliers[row]);
                var push = PushToMeet(limits, row, step);
                Linear.AddScaled(unbounded, limits.Normal(row), -push);
                isSettled &= Math.Abs(push - multipliers[row]) <= 1e-12 * Math.Abs(push);
                multipliers[row] = push;
            }
        }

        ValueAfter(limits, 0, 0, step);
        Linear.Scale(multipliers, state.Bend);
        return double.IsFinite(Linear.Norm(multipliers) + Linear.Norm(unbounded));
    }

    /// <summary>The least multiple of a row's normal whose subtraction meets the row, or NaN if the bounds allow none.</summary>
    private double PushToMeet(LinearConstraints limits, int row, Span<double> step)
    {
        var value = ValueAfter(limits, row, 0, step);
        var target = Math.Clamp(value, limits.Low[size + row], limits.High[size + row]);
        var (tooLittle, enough) = (0.0, (value - target) / Linear.Dot(limits.Normal(row), limits.Normal(row)));
        if (value == target)
        {
            return 0;
        }

        for (var doublings = 0; (ValueAfter(limits, row, enough, step) - target) * enough > 0; doublings++)
        {
            (tooLittle, enough) = (enough, doublings < Halvings ? 2 * enough : double.NaN);
        }

        for (var halvings = 0; halvings < Halvings; halvings++)
        {
            var middle = (tooLittle + enough) / 2;
            (tooLittle, enough) = (ValueAfter(limits, row, middle, step) - target) * middle > 0 ? (middle, enough) : (tooLittle, middle);
        }

        return enough;
    }

    private double ValueAfter(LinearConstraints limits, int row, double push, Span<double> step)
    {
        var normal = limits.Normal(row);
        for (var i = 0; i < size; i++)
        {
            step[i] = Math.Clamp(unbounded[i] - (push * normal[i]), limits.Low[i], limits.High[i]);
        }

        return Linear.Dot(normal, step);
    }

    [GenerateSerializer, Alias("sqp.spectral")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public double Bend { get; set; }
    }
}
