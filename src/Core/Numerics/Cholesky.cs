using System.Runtime.CompilerServices;

namespace OptCluster.Numerics;

/// <summary>Solves a symmetric, positive definite system of up to so many equations, in place.</summary>
internal sealed class Cholesky(int capacity)
{
    private readonly double[] triangle = new double[capacity * capacity];

    /// <summary>The right-hand side, which becomes the solution.</summary>
    public double[] Side { get; } = new double[capacity];

    /// <summary>An equation's coefficients, up to and including the diagonal.</summary>
    public Span<double> Row(int row) => triangle.AsSpan(row * capacity, row + 1);

    /// <summary>Raises a pivot that rounding has made too small, so that a nearly singular system has an answer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(int size, double leastPivot)
    {
        for (var i = 0; i < size; i++)
        {
            var row = Row(i);
            for (var k = 0; k < i; k++)
            {
                var earlier = Row(k);
                row[k] = (row[k] - Linear.Dot(row[..k], earlier)) / earlier[k];
            }

            row[i] = Math.Sqrt(Math.Max(leastPivot, row[i] - Linear.Dot(row[..i], row)));
            Side[i] = (Side[i] - Linear.Dot(row[..i], Side)) / row[i];
        }

        for (var i = size - 1; i >= 0; i--)
        {
            Side[i] /= Row(i)[i];
            Linear.AddScaled(Side.AsSpan(0, i), Row(i), -Side[i]);
        }
    }
}
