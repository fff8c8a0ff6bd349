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

        // Subtracting the weight instead would leave its rounding error behind, to outweigh much smaller ones.
        for (var node = leaf / 2; node > 0; node /= 2)
        {
            AddUp(node);
        }

        return leaf - firstLeaf;
    }

    /// <summary>Rounding can put the point just past a node's sum, so an empty branch is never entered.</summary>
    private int LeafAt(double point)
    {
        var node = 1;
        while (node < firstLeaf)
        {
            var (left, right) = (2 * node, (2 * node) + 1);
            (node, point) = point < sums[left] || sums[right] == 0 ? (left, point) : (right, point - sums[left]);
        }

        return node;
    }

    private void AddUp(int node) => sums[node] = sums[2 * node] + sums[(2 * node) + 1];
}
