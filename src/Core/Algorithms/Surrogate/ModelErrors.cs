using OptCluster.Numerics;
using OptCluster.Search;

namespace OptCluster.Algorithms.Surrogate;

/// <summary>
/// How far recent predictions have missed, as a share of the typical rise above the best point, for two models of the objective:
/// a plain one, which suits a quadratic, and one of tamed values, which is not thrown by a few enormous ones.
/// </summary>
[GenerateSerializer, Alias("surrogate.errors")]
internal sealed class ModelErrors : AlgorithmState
{
    private const double Rate = 0.08;

    [Id(0)] private double plain = 1;
    [Id(1)] private double tamed = 1;

    public bool FavoursTamed => tamed < plain;

    public double Least => Math.Min(plain, tamed);

    /// <summary>Leaves a rise alone up to the typical one, and lets it grow only as its logarithm beyond.</summary>
    public static double Tame(double rise, double typical) => typical > 0 && rise > typical ? typical * (1 + Elementary.Log(rise / typical)) : rise;

    public void Note(double rise, double plainPrediction, double tamedPrediction, double typical)
    {
        double Miss(double prediction) => Math.Abs(prediction - Tame(rise, typical)) / typical is var miss and < 3 ? miss : 3;

        plain += Rate * (Miss(Tame(plainPrediction, typical)) - plain);
        tamed += Rate * (Miss(tamedPrediction) - tamed);
    }
}
