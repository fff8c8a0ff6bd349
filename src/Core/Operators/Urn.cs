using System.Numerics;
using OptCluster.Numerics;

namespace OptCluster.Operators;

/// <summary>
/// Roulette without replacement: each draw takes an index in proportion to its weight among those left, in logarithmic time.
/// Weights of zero are drawn only after all the others, from the last to the first.
/// </summary>
internal sealed class Urn
{
    // A binary tree: node n holds the sum of nodes 2n and 2n + 1, the root is node 1, and the weights are the leaves.
    private readonly double[] sums;
    private readonly int firstLeaf;
    private readonly Stack<int> weightless = [];

    public Urn(ReadOnlySpan<double> weights)
    {
        firstLeaf = (int)BitOperations.RoundUpToPowerOf2((uint)weights.Length);
        sums = new double[2 * firstLeaf];
        for (var index = 0; index < weights.Length; index++)
        {
            if (weights[index] > 0)
            {
                sums[firstLeaf + index] = weights[index];
            }
            else
            {
                weightless.Push(index);
            }
        }

        for (var node = firstLeaf - 1; node > 0; node--)
        {
            AddUp(node);
        }
    }

    public int Draw(Rng random)
    {
        var point = random.NextDouble() * sums[1];
        if (sums[1] == 0)
        {
            return weightless.Pop();
        }

        var leaf = LeafAt(point);
        sums[leaf] = 0;

        // The sums are recomputed, since subtracting the weight would leave a rounding error that could swamp small weights.
        for (var node = leaf / 2; node > 0; node /= 2)
        {
            AddUp(node);
        }

        return leaf - firstLeaf;
    }

    /// <summary>The leaf at a point of the total. It never enters an empty branch, even if rounding points there.</summary>
    private int LeafAt(double point)
    {
        var node = 1;
        while (node < firstLeaf)
        {
            var left = 2 * node;
            var right = left + 1;
            if (point < sums[left] || sums[right] == 0)
            {
                node = left;
            }
            else
            {
                node = right;
                point -= sums[left];
            }
        }

        return node;
    }

    private void AddUp(int node) => sums[node] = sums[2 * node] + sums[(2 * node) + 1];
}
