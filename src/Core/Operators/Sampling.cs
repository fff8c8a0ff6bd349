using OptCluster.Problems;
using OptCluster.Search;

namespace OptCluster.Operators;

internal static class Sampling
{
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
