using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Search;

namespace OptCluster.Operators;

internal static class Sampling
{
    /// <summary>A new population of so many distinct members, or of all if there are fewer, drawn at random.</summary>
    public static Population Draw(this Population members, int count, Rng random)
    {
        int[] everyone = [.. Enumerable.Range(0, members.Count)];
        random.Shuffle<int>(everyone);
        return members.Pick(everyone.AsSpan(0, Math.Min(count, members.Count)));
    }

    /// <summary>Replaces every member by a point drawn uniformly, and scores them.</summary>
    public static async ValueTask Scatter(this Population members, AlgorithmContext context, IEvaluator evaluator)
    {
        for (var member = 0; member < members.Count; member++)
        {
            context.Problem.Space.Sample(context.Random, members.GenesOf(member));
        }

        await evaluator.Evaluate(members);
    }
}
