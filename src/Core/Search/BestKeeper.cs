using System.Runtime.CompilerServices;
using OptCluster.Problems;

namespace OptCluster.Search;

/// <summary>Keeps the best of the points offered to it: one point, or a front. <see cref="Members"/> is all of its state.</summary>
internal abstract class BestKeeper(Population members)
{
    public Population Members { get; } = members;

    /// <summary>The members' worth as one minimised figure, by which the target, a stall and the history are judged.</summary>
    public abstract Fitness Standing { get; }

    /// <summary>Returns whether the members changed. A failed point is never kept.</summary>
    public abstract bool Offer(Population candidates, int start, int count);

    public virtual void Clear() => Members.Resize(0);
}

/// <summary>Keeps the first of the best points for one objective.</summary>
internal sealed class BestPoint(Population members) : BestKeeper(members)
{
    public override Fitness Standing => Members.Count == 0 ? Fitness.Failed : Members.FitnessOf(0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Offer(Population candidates, int start, int count)
    {
        var (winner, standing, scores, width) = (-1, Standing, candidates.Scores, candidates.Layout.Width);
        for (var candidate = start; candidate < start + count; candidate++)
        {
            var fitness = new Fitness(scores[candidate * width], scores[(candidate * width) + 1]);
            if (fitness.Beats(standing))
            {
                (winner, standing) = (candidate, fitness);
            }
        }

        if (winner < 0)
        {
            return false;
        }

        Members.Resize(1);
        Members.Set(0, candidates, winner);
        return true;
    }
}
