using System.Numerics;
using System.Runtime.CompilerServices;

namespace OptCluster.Formulas.Evaluation;

/// <summary>Linear interpolation, with the arithmetic of NumPy's <c>interp</c>. Each lane bisects its own knots.</summary>
internal sealed class InterpolationStep(Operand points, Operand knots, Operand heights, int target) : Step
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(Workspace workspace)
    {
        var results = workspace.Numbers[(target * Vector<double>.Count)..];
        for (var lane = 0; lane < Vector<double>.Count; lane++)
        {
            var xs = new Lane(workspace, knots, lane);
            var ys = new Lane(workspace, heights, lane);
            for (var i = 0; i < points.Length; i++)
            {
                results[(i * Vector<double>.Count) + lane] = At(workspace.Read(points, i, lane), xs, ys, knots.Length);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double At(double x, Lane xs, Lane ys, int count)
    {
        if (double.IsNaN(x))
        {
            return x;
        }

        if (x >= xs[count - 1])
        {
            return ys[count - 1];
        }

        if (x < xs[0] || count == 1)
        {
            return ys[0];
        }

        var below = 0;
        for (var gaps = count - 1; gaps > 1; gaps -= gaps / 2)
        {
            // A product, since a branch here would be mispredicted half the time.
            below += gaps / 2 * (xs[below + (gaps / 2)] <= x ? 1 : 0);
        }

        return x == xs[below] ? ys[below] : Between(x, xs[below], xs[below + 1], ys[below], ys[below + 1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Between(double x, double x0, double x1, double y0, double y1)
    {
        var slope = (y1 - y0) / (x1 - x0);
        var y = (slope * (x - x0)) + y0;

        // An infinite knot or height spoils the line from one end, but perhaps not from the other.
        y = double.IsNaN(y) ? (slope * (x - x1)) + y1 : y;
        return double.IsNaN(y) && y0 == y1 ? y0 : y;
    }

    /// <summary>One lane's elements of an operand.</summary>
    private readonly ref struct Lane(Workspace workspace, Operand operand, int lane)
    {
        private readonly ReadOnlySpan<double> numbers = operand.IsConstant ? workspace.Constants : workspace.Numbers;
        private readonly int first = operand.IsConstant ? operand.Offset : (operand.Offset * Vector<double>.Count) + lane;
        private readonly int step = operand.IsConstant ? operand.Stride : operand.Stride * Vector<double>.Count;

        public double this[int element] => numbers[first + (element * step)];
    }
}
