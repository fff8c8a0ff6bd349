using OptCluster.Numerics;
using OptCluster.Search;

namespace OptCluster.Algorithms.Surrogate;

/// <summary>
/// How far recent predictions have missed, as a share of the typical rise above the best point, for two models of the objective.
/// One fits the plain values, which suits a quadratic. The other fits compressed values, so that a few enormous ones do not
/// distort it.
/// </summary>
[GenerateSerializer, Alias("surrogate.errors")]
internal sealed class ModelErrors : AlgorithmState
{
    private const double Rate = 0.08;
    private const double LargestError = 3;

    [Id(0)] private double plain = 1;
    [Id(1)] private double compressed = 1;

    public bool FavoursCompressed => compressed < plain;

    public double Least => Math.Min(plain, compressed);

    /// <summary>Leaves a rise alone up to the typical one, and lets it grow only as its logarithm beyond.</summary>
    public static double Compress(double rise, double typical) =>
        typical > 0 && rise > typical ? typical * (1 + Elementary.Log(rise / typical)) : rise;

    /// <summary>Adds one point to the moving averages. Both models are judged on the compressed scale.</summary>
    public void Note(double rise, double plainPrediction, double compressedPrediction, double typical)
    {
        double ErrorOf(double prediction)
        {
            // Not Math.Min, since NaN too must count as the largest error.
            var error = Math.Abs(prediction - Compress(rise, typical)) / typical;
            return error < LargestError ? error : LargestError;
        }

        plain += Rate * (ErrorOf(Compress(plainPrediction, typical)) - plain);
        compressed += Rate * (ErrorOf(compressedPrediction) - compressed);
    }
}
