using System.Runtime.CompilerServices;
using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators.Discrete;
using OptCluster.Search;

namespace OptCluster.Algorithms.Cmaes;

/// <summary>
/// The distribution that active CMA-ES samples and adapts: a normal one over reals and integers, and probabilities for choices.
/// A sample is mean + σ·scale·step, folded into the bounds. An integer's standard deviation has a floor, so that the integer
/// never freezes on one value.
/// </summary>
internal sealed class SearchDistribution
{
    private readonly int[] genes;
    private readonly int size;
    private readonly int[] integers;
    private readonly AlgorithmContext context;
    private readonly State state;
    private readonly Covariance covariance;
    private readonly ChoiceOdds odds;
    private readonly BoundFold[] folds;
    private readonly double[] meanStep;
    private readonly double[] meanNoise;
    private readonly double[] scratch;
    private LearningRates rates;
    private double[] noises = [];
    private double[] steps = [];
    private double[] weights = [];

    public SearchDistribution(FreeGenes free, bool isDiagonal, int population, AlgorithmContext context)
    {
        var space = context.Problem.Space;
        this.context = context;
        genes = free.Ordered;
        size = genes.Length;
        integers = [.. Enumerable.Range(0, size).Where(i => space.Kinds[genes[i]] == VariableKind.Integer)];
        state = context.State(() => new State(size, space.Dimensions) { Population = population });
        covariance = isDiagonal ? new DiagonalCovariance(size, context) : new FullCovariance(size, context);
        odds = new ChoiceOdds(free.Choices, context);
        folds = [.. genes.Select(gene => new BoundFold(space.Lower[gene], space.Upper[gene]))];
        meanStep = new double[size];
        meanNoise = new double[size];
        scratch = new double[size];
        rates = PrepareForPopulation();
    }

    public int Population => state.Population;

    /// <summary>The generations since the last restart.</summary>
    public int Age => state.Age;

    /// <summary>The widest standard deviation of a gene, as a share of its range.</summary>
    public double WidestDeviation
    {
        get
        {
            var widest = 0.0;
            for (var i = 0; i < size; i++)
            {
                widest = Math.Max(widest, DeviationOf(i) / folds[i].Range);
            }

            return widest;
        }
    }

    /// <summary>Whether the distribution has passed the limits of floating-point precision or range.</summary>
    public bool IsExhausted =>
        covariance.IsDegenerate || !(state.Sigma is > 1e-100 and < 1e100) || (size > 0 && WidestDeviation < 1e-18);

    /// <summary>Starts again around a point, with a standard deviation that is a share of each range.</summary>
    public void Restart(ReadOnlySpan<double> centre, double sigma, int population)
    {
        centre.CopyTo(state.Origin);
        for (var i = 0; i < size; i++)
        {
            state.Mean[i] = folds[i].Unfold(centre[genes[i]]);
            state.Scales[i] = folds[i].Range;
        }

        Array.Clear(state.StepPath);
        Array.Clear(state.ShapePath);
        state.Sigma = sigma;
        state.Age = 0;
        state.PathFill = 0;
        state.Population = population;
        if (population != rates.Weights.Length)
        {
            rates = PrepareForPopulation();
        }

        covariance.Reset();
        odds.Reset(centre, trust: Math.Max(0, 1 - (5 * sigma)));
        KeepIntegersMoving();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sample(Population samples)
    {
        samples.Resize(Population);
        context.Random.FillGaussian(noises);
        for (var k = 0; k < Population; k++)
        {
            var sample = samples.GenesOf(k);
            covariance.Shape(noises.Row(k, size), steps.Row(k, size));
            Linear.Multiply(steps.Row(k, size), state.Scales, scratch);
            Linear.Blend(scratch, state.Sigma, state.Mean, 1);
            if (size < sample.Length)
            {
                state.Origin.CopyTo(sample);
                odds.Sample(sample);
            }

            for (var i = 0; i < size; i++)
            {
                sample[genes[i]] = folds[i].Fold(scratch[i]);
            }
        }
    }

    /// <summary>
    /// Replaces a sample's step by the step to another point. A very long step is shortened (Hansen, 2011).
    /// </summary>
    public void Inject(int sample, ReadOnlySpan<double> point)
    {
        var step = steps.Row(sample, size);
        var noise = noises.Row(sample, size);
        for (var i = 0; i < size; i++)
        {
            var position = folds[i].Unfold(point[genes[i]], near: state.Mean[i]);
            step[i] = (position - state.Mean[i]) / (state.Sigma * state.Scales[i]);
        }

        covariance.Whiten(step, noise);
        var longest = Math.Sqrt(size) + (2.0 * size / (size + 2));
        var length = Linear.Norm(noise);
        var share = length > longest ? longest / length : 1;
        Linear.Scale(step, share);
        Linear.Scale(noise, share);
    }

    /// <summary>The offset between two points, in coordinates where the standard deviation is one in every direction.</summary>
    public void Standardise(ReadOnlySpan<double> point, ReadOnlySpan<double> origin, Span<double> offset)
    {
        for (var i = 0; i < size; i++)
        {
            scratch[i] = (point[genes[i]] - origin[genes[i]]) / (state.Sigma * state.Scales[i]);
        }

        covariance.Whiten(scratch, meanNoise);
        covariance.Align(meanNoise, offset);
    }

    /// <summary>Learns from the last samples, given from best to worst.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Learn(Population samples, ReadOnlySpan<int> order)
    {
        state.Age++;
        odds.Learn(samples, order[..rates.Parents], rates.Weights);
        MoveMean(order);
        var isSteady = UpdatePaths();
        AdaptShape(order, isSteady);
        AdaptSigma();
        KeepIntegersMoving();
    }

    private double DeviationOf(int index) => state.Sigma * state.Scales[index] * covariance.Spreads[index];

    private LearningRates PrepareForPopulation()
    {
        noises = new double[Population * size];

        // One extra row holds the shape's evolution path, so that one pass makes both the rank-μ and the rank-one update.
        steps = new double[(Population + 1) * size];
        weights = new double[Population + 1];
        covariance.Expect(weights.Length);
        return new LearningRates(size, Population, covariance is DiagonalCovariance);
    }

    private void MoveMean(ReadOnlySpan<int> order)
    {
        Array.Clear(meanStep);
        Array.Clear(meanNoise);
        for (var rank = 0; rank < rates.Parents; rank++)
        {
            Linear.AddScaled(meanStep, steps.Row(order[rank], size), rates.Weights[rank]);
            Linear.AddScaled(meanNoise, noises.Row(order[rank], size), rates.Weights[rank]);
        }

        Linear.Multiply(meanStep, state.Scales, scratch);
        Linear.AddScaled(state.Mean, scratch, state.Sigma);
    }

    /// <summary>
    /// Updates both evolution paths, and returns h_σ. That is false while σ is far too small. The shape's path then takes in no
    /// step, or it would stretch the matrix when it is σ that should grow.
    /// </summary>
    private bool UpdatePaths()
    {
        var stepRate = rates.StepPath;
        covariance.Align(meanNoise, scratch);
        Linear.Blend(state.StepPath, 1 - stepRate, scratch, Math.Sqrt(stepRate * (2 - stepRate) * rates.EffectiveParents));
        state.PathFill += stepRate * (2 - stepRate) * (1 - state.PathFill);
        var longestSteadyPath = (1.4 + (2.0 / (size + 1))) * rates.ExpectedLength * Math.Sqrt(state.PathFill);
        var isSteady = Linear.Norm(state.StepPath) < longestSteadyPath;

        var shapeRate = rates.ShapePath;
        var stepWeight = isSteady ? Math.Sqrt(shapeRate * (2 - shapeRate) * rates.EffectiveParents) : 0;
        Linear.Blend(state.ShapePath, 1 - shapeRate, meanStep, stepWeight);
        return isSteady;
    }

    private void AdaptShape(ReadOnlySpan<int> order, bool isSteady)
    {
        for (var rank = 0; rank < Population; rank++)
        {
            // A negative weight is divided by its noise's mean square, which keeps the matrix positive definite.
            var noise = noises.Row(order[rank], size);
            var scale = rank < rates.Parents ? 1 : size / (Linear.Dot(noise, noise) + 1e-9);
            weights[order[rank]] = rates.RankMany * rates.Weights[rank] * scale;
        }

        state.ShapePath.CopyTo(steps.Row(Population, size));
        weights[Population] = rates.RankOne;
        var lostVariance = isSteady ? 0 : rates.RankOne * rates.ShapePath * (2 - rates.ShapePath);
        covariance.Learn(rates.Retention + lostVariance, weights, steps, rates);
    }

    private void AdaptSigma()
    {
        if (size > 0)
        {
            var surplus = (Linear.Norm(state.StepPath) / rates.ExpectedLength) - 1;
            state.Sigma *= Elementary.Exp(Math.Min(1, rates.StepPath / rates.Damping * surplus));
        }

        // Beyond the bounds there are only mirror images, so a wider distribution would learn nothing.
        state.Sigma /= Math.Max(1, WidestDeviation);
    }

    private void KeepIntegersMoving()
    {
        // The floor is lower with many integers, or nearly every sample would have some of them wrong.
        var floor = 0.15 + (0.2 / Math.Sqrt(Math.Max(1, integers.Length)));
        foreach (var index in integers)
        {
            state.Scales[index] *= Math.Max(1, floor / DeviationOf(index));
        }
    }

    [GenerateSerializer, Alias("cmaes.distribution")]
    internal sealed class State : AlgorithmState
    {
        public State(int size, int dimensions)
        {
            Mean = new double[size];
            Scales = new double[size];
            StepPath = new double[size];
            ShapePath = new double[size];
            Origin = new double[dimensions];
        }

        [Id(0)]
        public double[] Mean { get; init; }

        [Id(1)]
        public double[] Scales { get; init; }

        /// <summary>p_σ, the evolution path that adapts σ.</summary>
        [Id(2)]
        public double[] StepPath { get; init; }

        /// <summary>p_c, the evolution path that adapts the covariance.</summary>
        [Id(3)]
        public double[] ShapePath { get; init; }

        /// <summary>The point of the last restart, which supplies the fixed genes.</summary>
        [Id(4)]
        public double[] Origin { get; init; }

        [Id(5)]
        public double Sigma { get; set; }

        /// <summary><see cref="StepPath"/> starts at zero. This is the share of its long-run variance reached so far.</summary>
        [Id(6)]
        public double PathFill { get; set; }

        [Id(7)]
        public int Population { get; set; }

        [Id(8)]
        public int Age { get; set; }
    }
}
