using OptCluster.Numerics;

namespace OptCluster.Algorithms.Cmaes;

/// <summary>
/// The weights and rates of active CMA-ES for one population size (Hansen's tutorial, 2016; Ros and Hansen, 2008, for the
/// diagonal form).
/// </summary>
internal sealed class LearningRates
{
    public LearningRates(int dimensions, int population, bool isDiagonal)
    {
        double size = Math.Max(1, dimensions);
        Parents = population / 2;
        Weights = [.. Enumerable.Range(1, population).Select(rank => Elementary.Log((population + 1) / 2.0 / rank))];
        var better = Weights.AsSpan(0, Parents);
        var worse = Weights.AsSpan(Parents);
        EffectiveParents = Normalise(better);
        var worseMass = Normalise(worse);

        var speedUp = isDiagonal ? Math.Max(1, (size + 2) / 3) : 1;
        RankOne = speedUp * 2 / (((size + 1.3) * (size + 1.3)) + EffectiveParents);
        var rankManyNumerator = speedUp * 2 * (EffectiveParents - 1.75 + (1 / EffectiveParents));
        RankMany = Math.Min(1 - RankOne, rankManyNumerator / (((size + 2) * (size + 2)) + EffectiveParents));
        ShapePath = isDiagonal
            ? (1 + (EffectiveParents / size)) / (Math.Sqrt(size) + 1 + (2 * EffectiveParents / size))
            : (4 + (EffectiveParents / size)) / (size + 4 + (2 * EffectiveParents / size));
        StepPath = (EffectiveParents + 2) / (size + EffectiveParents + 5);
        Damping = 1 + StepPath + (2 * Math.Max(0, Math.Sqrt((EffectiveParents - 1) / (size + 1)) - 1));
        ExpectedLength = Math.Sqrt(size) * (1 - (1 / (4 * size)) + (1 / (21 * size * size)));

        // The negative weights' total is the least of three limits. The last keeps the matrix positive definite.
        var decayLimit = 1 + (RankOne / RankMany);
        var massLimit = 1 + (2 * worseMass / (EffectiveParents + 2));
        var definiteLimit = (1 - RankOne - RankMany) / (size * RankMany);
        var negativeTotal = Math.Min(Math.Min(decayLimit, massLimit), definiteLimit);
        Linear.Scale(worse, -negativeTotal);
        Retention = 1 - RankOne - (RankMany * (1 - negativeTotal));
        GenerationsPerDecomposition = (int)Math.Ceiling(Math.Max(0.5 / size, 0.04) / (RankOne + RankMany));
    }

    /// <summary>A weight for each rank: those of the parents sum to one, and the rest are negative.</summary>
    public double[] Weights { get; }

    public int Parents { get; }

    /// <summary>The effective number of parents, μ_eff.</summary>
    public double EffectiveParents { get; }

    /// <summary>c₁, for learning from the path of the mean.</summary>
    public double RankOne { get; }

    /// <summary>c_μ, for learning from one generation's samples.</summary>
    public double RankMany { get; }

    /// <summary>The share of the covariance that a generation keeps.</summary>
    public double Retention { get; }

    /// <summary>c_c, the rate of the evolution path that adapts the covariance.</summary>
    public double ShapePath { get; }

    /// <summary>c_σ, the rate of the evolution path that adapts σ.</summary>
    public double StepPath { get; }

    /// <summary>d_σ, which slows the changes of σ.</summary>
    public double Damping { get; }

    /// <summary>The mean length of a standard normal vector.</summary>
    public double ExpectedLength { get; }

    public int GenerationsPerDecomposition { get; }

    public static int UsualPopulation(int dimensions) => 4 + (int)(3 * Elementary.Log(Math.Max(2, dimensions)));

    /// <summary>Makes the weights sum to one, and returns their effective number.</summary>
    private static double Normalise(Span<double> weights)
    {
        var sum = 0.0;
        foreach (var weight in weights)
        {
            sum += weight;
        }

        Linear.Scale(weights, 1 / sum);
        return 1 / Linear.Dot(weights, weights);
    }
}
