using System.Runtime.CompilerServices;
using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators.Discrete;
using OptCluster.Search;

namespace OptCluster.Algorithms.Cmaes;

/// <summary>
/// The distribution that active CMA-ES samples and adapts: a normal one over reals and integers, and odds for choices.
/// A sample is mean + σ·scale·step, folded into the bounds. An integer's spread has a floor, so that it never freezes on a plateau.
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
        (genes, size, this.context) = (free.Ordered, free.Ordered.Length, context);
        integers = [.. Enumerable.Range(0, size).Where(i => space.Kinds[genes[i]] == VariableKind.Integer)];
        state = context.State(() => new State(size, space.Dimensions) { Population = population });
        covariance = isDiagonal ? new DiagonalCovariance(size, context) : new FullCovariance(size, context);
        odds = new ChoiceOdds(free.Choices, context);
        folds = [.. genes.Select(gene => new BoundFold(space.Lower[gene], space.Upper[gene]))];
        (meanStep, meanNoise, scratch) = (new double[size], new double[size], new double[size]);
        rates = Prepare();
    }

    public int Population => state.Population;

    /// <summary>The generations since the last restart.</summary>
    public int Age => state.Age;

    /// <summary>The widest standard deviation of a gene, as a share of its range.</summary>
    public double Reach
    {
        get
        {
            var reach = 0.0;
            for (var i = 0; i < size; i++)
            {
                reach = Math.Max(reach, DeviationOf(i) / folds[i].Range);
            }

            return reach;
        }
    }

    /// <summary>Whether the arithmetic can take it no further.</summary>
    public bool IsExhausted => covariance.IsDegenerate || !(state.Sigma is > 1e-100 and < 1e100) || (size > 0 && Reach < 1e-18);

    /// <summary>Starts again around a point, with a standard deviation that is a share of each range.</summary>
    public void Restart(ReadOnlySpan<double> centre, double sigma, int population)
    {
        centre.CopyTo(state.Origin);
        for (var i = 0; i < size; i++)
        {
            (state.Mean[i], state.Scales[i]) = (folds[i].Unfold(centre[genes[i]]), folds[i].Range);
        }

        Array.Clear(state.StepPath);
        Array.Clear(state.ShapePath);
        (state.Sigma, state.Age, state.PathFill, state.Population) = (sigma, 0, 0, population);
        rates = population == rates.Weights.Length ? rates : Prepare();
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

    /// <summary>Accepts that a sample was moved to another point. A long way counts as a shorter one in the same direction (Hansen, 2011).</summary>
    public void Inject(int sample, ReadOnlySpan<double> point)
    {
        var step = steps.Row(sample, size);
        var noise = noises.Row(sample, size);
        for (var i = 0; i < size; i++)
        {
            step[i] = (folds[i].Unfold(point[genes[i]], state.Mean[i]) - state.Mean[i]) / (state.Sigma * state.Scales[i]);
        }

        covariance.Whiten(step, noise);
        var longest = Math.Sqrt(size) + (2.0 * size / (size + 2));
        var share = Linear.Norm(noise) > longest ? longest / Linear.Norm(noise) : 1;
        Linear.Scale(step, share);
        Linear.Scale(noise, share);
    }

    /// <summary>The offset between two points in the distribution's own measure, in which each direction has a deviation of one.</summary>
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
        var isSteady = FollowPaths();
        AdaptShape(order, isSteady);
        var surplus = (Linear.Norm(state.StepPath) / rates.ExpectedLength) - 1;
        state.Sigma *= size == 0 ? 1 : Elementary.Exp(Math.Min(1, rates.StepPath / rates.Damping * surplus));

        // Beyond the bounds there are only mirror images, so a wider distribution would learn nothing.
        state.Sigma /= Math.Max(1, Reach);
        KeepIntegersMoving();
    }

    private double DeviationOf(int index) => state.Sigma * state.Scales[index] * covariance.Spreads[index];

    private LearningRates Prepare()
    {
        // The row after the last sample's step takes the path, so that one pass learns from both.
        (noises, steps, weights) = (new double[Population * size], new double[(Population + 1) * size], new double[Population + 1]);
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

    /// <summary>Returns false while σ is far too small, when the shape's path would only stretch the matrix in its place.</summary>
    private bool FollowPaths()
    {
        var (stepRate, shapeRate) = (rates.StepPath, rates.ShapePath);
        covariance.Align(meanNoise, scratch);
        Linear.Blend(state.StepPath, 1 - stepRate, scratch, Math.Sqrt(stepRate * (2 - stepRate) * rates.Mass));
        state.PathFill += stepRate * (2 - stepRate) * (1 - state.PathFill);
        var isSteady = Linear.Norm(state.StepPath) < (1.4 + (2.0 / (size + 1))) * rates.ExpectedLength * Math.Sqrt(state.PathFill);
        Linear.Blend(state.ShapePath, 1 - shapeRate, meanStep, isSteady ? Math.Sqrt(shapeRate * (2 - shapeRate) * rates.Mass) : 0);
        return isSteady;
    }

    private void AdaptShape(ReadOnlySpan<int> order, bool isSteady)
    {
        for (var rank = 0; rank < Population; rank++)
        {
            var noise = noises.Row(order[rank], size);
            weights[order[rank]] = rates.RankMany * rates.Weights[rank] * (rank < rates.Parents ? 1 : size / (Linear.Dot(noise, noise) + 1e-9));
        }

        state.ShapePath.CopyTo(steps.Row(Population, size));
        weights[Population] = rates.RankOne;
        covariance.Learn(rates.Retention + (isSteady ? 0 : rates.RankOne * rates.ShapePath * (2 - rates.ShapePath)), weights, steps, rates);
    }

    private void KeepIntegersMoving()
    {
        // With many integers, each must stray less often for a sample to have any chance.
        var floor = 0.15 + (0.2 / Math.Sqrt(Math.Max(1, integers.Length)));
        foreach (var index in integers)
        {
            state.Scales[index] *= Math.Max(1, floor / DeviationOf(index));
        }
    }

    [GenerateSerializer, Alias("cmaes.distribution")]
    internal sealed class State : AlgorithmState
    {
        public State(int size, int dimensions) =>
            (Mean, Scales, StepPath, ShapePath, Origin) = (new double[size], new double[size], new double[size], new double[size], new double[dimensions]);

        [Id(0)]
        public double[] Mean { get; init; }

        [Id(1)]
        public double[] Scales { get; init; }

        [Id(2)]
        public double[] StepPath { get; init; }

        [Id(3)]
        public double[] ShapePath { get; init; }

        /// <summary>The point of the last restart, which supplies the fixed genes.</summary>
        [Id(4)]
        public double[] Origin { get; init; }

        [Id(5)]
        public double Sigma { get; set; }

        /// <summary>The share of its lasting variance that the step's path has had time to gather.</summary>
        [Id(6)]
        public double PathFill { get; set; }

        [Id(7)]
        public int Population { get; set; }

        [Id(8)]
        public int Age { get; set; }
    }
}
