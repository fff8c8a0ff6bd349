using OptCluster.Numerics;
using OptCluster.Search;

namespace OptCluster.Algorithms.Sqp;

/// <summary>
/// L-BFGS (Nocedal, 1980), for many genes and no constraints. A gene on a bound stays there if its slope pushes it outwards.
/// </summary>
internal sealed class LimitedCurvature(int size, AlgorithmContext context) : Curvature
{
    private const int Pairs = 16;

    private readonly State state = context.State(() => new State
    {
        Steps = new double[Pairs * size],
        Changes = new double[Pairs * size],
        Inverses = new double[size],
    });

    private readonly double[] alphas = new double[Pairs];
    private readonly double[] scratch = new double[size];

    // 0 for a gene that is held on a bound, and 1 for any other.
    private readonly double[] mobility = new double[size];

    public override void Reset(ReadOnlySpan<double> diagonal)
    {
        state.Learnt = 0;
        for (var i = 0; i < size; i++)
        {
            state.Inverses[i] = 1 / diagonal[i];
        }
    }

    public override void Learn(ReadOnlySpan<double> step, Span<double> change)
    {
        for (var i = 0; i < size; i++)
        {
            change[i] = step[i] == 0 ? 0 : change[i];
        }

        Linear.Multiply(change, state.Inverses, scratch);
        var correction = Linear.Dot(step, change) / Linear.Dot(change, scratch);
        if (correction > 0 && double.IsFinite(correction))
        {
            Linear.Scale(state.Inverses, correction);
            var pair = (int)(state.Learnt % Pairs);
            step.CopyTo(StepOf(pair));
            change.CopyTo(ChangeOf(pair));
            state.Learnt++;
        }
    }

    public override bool Solve(
        ReadOnlySpan<double> gradient,
        LinearConstraints limits,
        Span<double> step,
        Span<double> multipliers)
    {
        for (var i = 0; i < size; i++)
        {
            var roomDownhill = gradient[i] > 0 ? limits.Low[i] : limits.High[i];
            mobility[i] = roomDownhill == 0 ? 0 : 1;
            step[i] = -gradient[i] * mobility[i];
        }

        // The two-loop recursion.
        var oldest = Math.Max(0, state.Learnt - Pairs);
        for (var update = state.Learnt - 1; update >= oldest; update--)
        {
            var pair = (int)(update % Pairs);
            alphas[pair] = Linear.Dot(StepOf(pair), step) / CurvatureOf(pair);
            Linear.AddScaled(step, ChangeOf(pair), -alphas[pair]);
        }

        Linear.Multiply(step, state.Inverses, step);
        for (var update = oldest; update < state.Learnt; update++)
        {
            var pair = (int)(update % Pairs);
            var beta = Linear.Dot(ChangeOf(pair), step) / CurvatureOf(pair);
            Linear.AddScaled(step, StepOf(pair), alphas[pair] - beta);
        }

        Linear.Multiply(step, mobility, step);
        return double.IsFinite(Linear.Norm(step));
    }

    private Span<double> StepOf(int pair) => state.Steps.Row(pair, size);

    private Span<double> ChangeOf(int pair) => state.Changes.Row(pair, size);

    private double CurvatureOf(int pair) => Linear.Dot(StepOf(pair), ChangeOf(pair));

    [GenerateSerializer, Alias("sqp.limited")]
    internal sealed class State : AlgorithmState
    {
        /// <summary>The latest steps, a row each, in a ring buffer.</summary>
        [Id(0)]
        public required double[] Steps { get; init; }

        /// <summary>The change in the gradient over each of those steps.</summary>
        [Id(1)]
        public required double[] Changes { get; init; }

        /// <summary>The diagonal estimate of the inverse Hessian, which the pairs of steps and changes then correct.</summary>
        [Id(2)]
        public required double[] Inverses { get; init; }

        /// <summary>The pairs stored since the last reset, including those since overwritten.</summary>
        [Id(3)]
        public long Learnt { get; set; }
    }
}
