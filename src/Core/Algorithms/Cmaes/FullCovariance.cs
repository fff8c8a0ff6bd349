using System.Runtime.CompilerServices;
using OptCluster.Numerics;
using OptCluster.Search;

namespace OptCluster.Algorithms.Cmaes;

/// <summary>
/// A full matrix, decomposed again only once it has changed by a few percent. It is the correlations that are decomposed,
/// so genes of very different scales cost no precision.
/// </summary>
internal sealed class FullCovariance(int size, AlgorithmContext context) : Covariance
{
    private const double LeastEigenvalue = 1e-15;

    private readonly State state = context.State(() => new State
    {
        Matrix = new double[size * size],
        Axes = new double[size * size],
        Lengths = new double[size],
        Spreads = new double[size],
    });

    private readonly SymmetricEigen eigen = new(size);
    private readonly double[] correlations = new double[size * size];
    private readonly double[] scratch = new double[size];
    private double[] rowWeights = [];

    public override ReadOnlySpan<double> Spreads => state.Spreads;

    public override bool IsDegenerate => state.IsDegenerate;

    public override void Expect(int steps) => rowWeights = new double[steps];

    public override void Reset()
    {
        Linear.SetIdentity(state.Matrix, size);
        Linear.SetIdentity(state.Axes, size);
        Array.Fill(state.Lengths, 1);
        Array.Fill(state.Spreads, 1);
        state.Age = 0;
        state.IsDegenerate = false;
    }

    public override void Shape(ReadOnlySpan<double> noise, Span<double> step)
    {
        Linear.Multiply(noise, state.Lengths, scratch);
        Linear.Combine(scratch, state.Axes, size, step);
        Linear.Multiply(step, state.Spreads, step);
    }

    public override void Whiten(ReadOnlySpan<double> step, Span<double> noise)
    {
        for (var i = 0; i < size; i++)
        {
            scratch[i] = step[i] / state.Spreads[i];
        }

        for (var axis = 0; axis < size; axis++)
        {
            noise[axis] = Linear.Dot(scratch, state.Axes.Row(axis, size)) / state.Lengths[axis];
        }
    }

    public override void Align(ReadOnlySpan<double> noise, Span<double> aligned) =>
        Linear.Combine(noise, state.Axes, size, aligned);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Learn(double retention, ReadOnlySpan<double> weights, double[] steps, LearningRates rates)
    {
        for (var row = 0; row < size; row++)
        {
            for (var k = 0; k < weights.Length; k++)
            {
                rowWeights[k] = weights[k] * steps[(k * size) + row];
            }

            // Only the lower triangle is read, but it is quicker to update whole vectors, so round up to a multiple of eight.
            var columns = Math.Min(size, (row | 7) + 1);
            Linear.Combine(rowWeights, steps, size, scratch.AsSpan(0, columns));
            Linear.Blend(state.Matrix.Row(row, size)[..columns], retention, scratch, 1);
        }

        state.Age++;
        if (state.Age >= rates.GenerationsPerDecomposition)
        {
            Decompose();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Decompose()
    {
        var matrix = state.Matrix;
        var spreads = state.Spreads;
        for (var row = 0; row < size; row++)
        {
            spreads[row] = Math.Sqrt(Math.Max(matrix[(row * size) + row], LeastVariance));
            for (var column = 0; column <= row; column++)
            {
                var correlation = matrix[(row * size) + column] / (spreads[row] * spreads[column]);
                correlations[(row * size) + column] = correlation;
                correlations[(column * size) + row] = correlation;
            }
        }

        eigen.Decompose(correlations, state.Lengths, state.Axes);
        foreach (ref var length in state.Lengths.AsSpan())
        {
            var eigenvalue = length;
            var isUsable = eigenvalue > LeastEigenvalue;
            state.IsDegenerate |= !isUsable;
            length = Math.Sqrt(isUsable ? eigenvalue : LeastEigenvalue);
        }

        state.Age = 0;
    }

    [GenerateSerializer, Alias("cmaes.full")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public required double[] Matrix { get; init; }

        /// <summary>The eigenvectors of the correlations, a row each.</summary>
        [Id(1)]
        public required double[] Axes { get; init; }

        /// <summary>The square roots of their eigenvalues.</summary>
        [Id(2)]
        public required double[] Lengths { get; init; }

        [Id(3)]
        public required double[] Spreads { get; init; }

        /// <summary>The generations since the last decomposition.</summary>
        [Id(4)]
        public int Age { get; set; }

        [Id(5)]
        public bool IsDegenerate { get; set; }
    }
}
