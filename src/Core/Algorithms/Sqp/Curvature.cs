using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators.Gradients;
using OptCluster.Search;

namespace OptCluster.Algorithms.Sqp;

/// <summary>An estimate of the Lagrangian's second derivatives, and the step that it recommends.</summary>
internal abstract class Curvature
{
    private const int MostDenseGenes = 100;
    private const int MostDenseConstrainedGenes = 300;
    private const int MostSpectralConstraints = 50;

    /// <summary>Whether some estimate is affordable for so many reals.</summary>
    public static bool Exists(int size, Problem problem) =>
        Slopes.AreAffordable(size, problem)
        && (size <= MostDenseConstrainedGenes || problem.Constraints.Length <= MostSpectralConstraints);

    public static Curvature For(int size, AlgorithmContext context)
    {
        if (context.Problem.Constraints.Length > 0)
        {
            return size <= MostDenseConstrainedGenes ? new DenseCurvature(size, context) : new SpectralCurvature(size, context);
        }

        return size <= MostDenseGenes ? new DenseCurvature(size, context) : new LimitedCurvature(size, context);
    }

    /// <summary>Starts from a positive second derivative for each gene.</summary>
    public abstract void Reset(ReadOnlySpan<double> diagonal);

    /// <summary>Learns how the gradient changed over a step. It may overwrite the change.</summary>
    public abstract void Learn(ReadOnlySpan<double> step, Span<double> change);

    /// <summary>Finds the step that minimises the quadratic model within the limits. Returns false if there is none.</summary>
    public abstract bool Solve(
        ReadOnlySpan<double> gradient,
        LinearConstraints limits,
        Span<double> step,
        Span<double> multipliers);
}

/// <summary>BFGS with Powell's damping, which keeps the matrix positive definite where the function is not convex.</summary>
internal sealed class DenseCurvature(int size, AlgorithmContext context) : Curvature
{
    // An update is damped if the curvature seen along the step is less than this share of what the matrix predicted.
    private const double DampingThreshold = 0.2;

    private readonly State state = context.State(() => new State { Hessian = new double[size * size] });
    private readonly QuadraticProgram program = new(size);
    private readonly double[] predicted = new double[size];

    public override void Reset(ReadOnlySpan<double> diagonal)
    {
        Array.Clear(state.Hessian);
        for (var i = 0; i < size; i++)
        {
            state.Hessian[(i * size) + i] = diagonal[i];
        }
    }

    public override void Learn(ReadOnlySpan<double> step, Span<double> change)
    {
        Linear.Combine(step, state.Hessian, size, predicted);
        var expected = Linear.Dot(step, predicted);
        var seen = Linear.Dot(step, change);
        if (!(expected > 0 && double.IsFinite(seen)))
        {
            return;
        }

        if (seen < DampingThreshold * expected)
        {
            var weight = (1 - DampingThreshold) * expected / (expected - seen);
            Linear.Blend(change, weight, predicted, 1 - weight);
            seen = DampingThreshold * expected;
        }

        for (var i = 0; i < size; i++)
        {
            Linear.AddScaled(state.Hessian.Row(i, size), predicted, -predicted[i] / expected);
            Linear.AddScaled(state.Hessian.Row(i, size), change, change[i] / seen);
        }
    }

    public override bool Solve(
        ReadOnlySpan<double> gradient,
        LinearConstraints limits,
        Span<double> step,
        Span<double> multipliers) =>
        program.Solve(state.Hessian, gradient, limits, step, multipliers);

    [GenerateSerializer, Alias("sqp.dense")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public required double[] Hessian { get; init; }
    }
}
