using OptCluster.Numerics;
using OptCluster.Search;

namespace OptCluster.Algorithms.Sqp;

/// <summary>L-BFGS (Nocedal, 1980), for many genes and no constraints. A gene that its slope presses against a bound stays there.</summary>
internal sealed class LimitedCurvature(int size, AlgorithmContext context) : Curvature
{
    private const int Pairs = 16;

    private readonly State state = context.State(() => new State
    {
        Steps = new double[Pairs * size],
        Changes = new double[Pairs * size],
        Inverses = new double[size],
    });

    private readonly double[] shares = new double[Pairs];
    private readonly double[] mobility = new double[size];
    private readonly double[] scratch = new double[size];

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
            step.CopyTo(state.Steps.Row((int)(state.Learnt % Pairs), size));
            change.CopyTo(state.Changes.Row((int)(state.Learnt++ % Pairs), size));
        }
    }

    public override bool Solve(ReadOnlySpan<double> gradient, LinearConstraints limits, Span<double> step, Span<double> multipliers)
    {
        for (var i = 0; i < size; i++)
        {
            mobility[i] = (gradient[i] > 0 ? limits.Low[i] : limits.High[i]) == 0 ? 0 : 1;
            step[i] = -gradient[i] * mobility[i];
        }

        var oldest = Math.Max(0, state.Learnt - Pairs);
        for (var age = state.Learnt - 1; age >= oldest; age--)
        {
            var pair = (int)(age % Pairs);
            shares[pair] = Linear.Dot(state.Steps.Row(pair, size), step) / Agreement(pair);
            Linear.AddScaled(step, state.Changes.Row(pair, size), -shares[pair]);
        }

        Linear.Multiply(step, state.Inverses, step);
        for (var age = oldest; age < state.Learnt; age++)
        {
            var pair = (int)(age % Pairs);
            Linear.AddScaled(step, state.Steps.Row(pair, size), shares[pair] - (Linear.Dot(state.Changes.Row(pair, size), step) / Agreement(pair)));
        }

        Linear.Multiply(step, mobility, step);
        return double.IsFinite(Linear.Norm(step));
    }

    private double Agreement(int pair) => Linear.Dot(state.Steps.Row(pair, size), state.Changes.Row(pair, size));

    [GenerateSerializer, Alias("sqp.limited")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public required double[] Steps { get; init; }

        [Id(1)]
        public required double[] Changes { get; init; }

        /// <summary>The diagonal of the inverse that the pairs correct.</summary>
        [Id(2)]
        public required double[] Inverses { get; init; }

        [Id(3)]
        public long Learnt { get; set; }
    }
}
