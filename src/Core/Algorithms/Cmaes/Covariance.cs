using System.Runtime.CompilerServices;
using OptCluster.Numerics;
using OptCluster.Search;

namespace OptCluster.Algorithms.Cmaes;

/// <summary>The shape of the search distribution: a linear map from standard normal noise to steps.</summary>
internal abstract class Covariance
{
    protected const double LeastVariance = 1e-200;

    /// <summary>Each gene's standard deviation.</summary>
    public abstract ReadOnlySpan<double> Spreads { get; }

    /// <summary>Whether the matrix has become too ill-conditioned to compute with.</summary>
    public virtual bool IsDegenerate => false;

    /// <summary>Makes room to learn from so many steps at a time.</summary>
    public virtual void Expect(int steps)
    {
    }

    public abstract void Reset();

    /// <summary>Maps standard normal noise to a step that has this covariance.</summary>
    public abstract void Shape(ReadOnlySpan<double> noise, Span<double> step);

    /// <summary>The inverse of <see cref="Shape"/>.</summary>
    public abstract void Whiten(ReadOnlySpan<double> step, Span<double> noise);

    /// <summary>Rotates noise from the frame of the principal axes, which changes, into the frame of the genes.</summary>
    public abstract void Align(ReadOnlySpan<double> noise, Span<double> aligned);

    /// <summary>C ← retention·C + Σ weight·step·stepᵀ, over steps that lie row after row.</summary>
    public abstract void Learn(double retention, ReadOnlySpan<double> weights, double[] steps, LearningRates rates);
}

/// <summary>A variance for each gene and no correlations, so that a sample costs time in proportion to the dimension.</summary>
internal sealed class DiagonalCovariance(int size, AlgorithmContext context) : Covariance
{
    private readonly State state = context.State(() => new State { Spreads = new double[size] });
    private readonly double[] variances = new double[size];
    private readonly double[] squares = new double[size];

    public override ReadOnlySpan<double> Spreads => state.Spreads;

    public override void Reset() => Array.Fill(state.Spreads, 1);

    public override void Shape(ReadOnlySpan<double> noise, Span<double> step) => Linear.Multiply(noise, state.Spreads, step);

    public override void Whiten(ReadOnlySpan<double> step, Span<double> noise)
    {
        for (var i = 0; i < size; i++)
        {
            noise[i] = step[i] / state.Spreads[i];
        }
    }

    public override void Align(ReadOnlySpan<double> noise, Span<double> aligned) => noise.CopyTo(aligned);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Learn(double retention, ReadOnlySpan<double> weights, double[] steps, LearningRates rates)
    {
        Linear.Multiply(state.Spreads, state.Spreads, variances);
        for (var k = 0; k < weights.Length; k++)
        {
            Linear.Multiply(steps.Row(k, size), steps.Row(k, size), squares);
            Linear.Blend(variances, k == 0 ? retention : 1, squares, weights[k]);
        }

        for (var i = 0; i < size; i++)
        {
            state.Spreads[i] = Math.Sqrt(variances[i] > LeastVariance ? variances[i] : LeastVariance);
        }
    }

    [GenerateSerializer, Alias("cmaes.diagonal")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public required double[] Spreads { get; init; }
    }
}
