using OptCluster.Numerics;

namespace OptCluster.Operators;

/// <summary>Draws an index with probability in proportion to its weight. A weight of zero is drawn only if all are zero.</summary>
internal sealed class Roulette
{
    private double[] runningTotals = [];
    private int count;

    /// <summary>Draws distinct indices, each in proportion to its weight among those left. The weights are used up.</summary>
    public static void DrawDistinct(Span<double> weights, Rng random, Span<int> drawn)
    {
        const double Taken = -1;
        foreach (ref var pick in drawn)
        {
            var total = 0.0;
            foreach (var weight in weights)
            {
                total += weight > 0 ? weight : 0;
            }

            var left = random.NextDouble() * total;
            for (var i = 0; i < weights.Length && left >= 0; i++)
            {
                if (weights[i] > 0 || (total == 0 && weights[i] != Taken))
                {
                    pick = i;
                    left -= weights[i];
                }
            }

            weights[pick] = Taken;
        }
    }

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
            runningTotals[i] = total += weights[i];
        }
    }

    public int Spin(Rng random)
    {
        var total = runningTotals[count - 1];
        if (total == 0)
        {
            return random.Next(count);
        }

        var point = random.NextDouble() * total;
        var first = 0;
        for (var length = count; length > 1; length -= length / 2)
        {
            first += runningTotals[first + (length / 2) - 1] <= point ? length / 2 : 0;
        }

        return first;
    }
}
