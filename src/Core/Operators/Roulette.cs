using OptCluster.Numerics;

namespace OptCluster.Operators;

/// <summary>Draws an index with probability in proportion to its weight. A zero weight is drawn only if all are zero.</summary>
internal sealed class Roulette
{
    private double[] runningTotals = [];
    private int count;

    public void Load(ReadOnlySpan<double> weights)
    {
        count = weights.Length;
        if (runningTotals.Length < count)
        {
            runningTotals = new double[2 * count];
        }

        var total = 0.0;
        for (var i = 0; i < count; i++)
        {
            total += weights[i];
            runningTotals[i] = total;
        }
    }

    public int Spin(Rng random)
    {
        var total = runningTotals[count - 1];
        if (total == 0)
        {
            return random.Next(count);
        }

        // A binary search for the first running total above a random point.
        var point = random.NextDouble() * total;
        var first = 0;
        for (var length = count; length > 1; length -= length / 2)
        {
            var half = length / 2;
            first += runningTotals[first + half - 1] <= point ? half : 0;
        }

        return first;
    }
}
