using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators;

namespace OptCluster.Algorithms.Lshade;

/// <summary>
/// How a shrinking population makes its trials and learns from them. In each method, a violation up to the level counts as none.
/// </summary>
internal abstract class Breeding
{
    protected Ranking Ranking { get; } = new();

    /// <summary>Begins a run from members that have just been scored.</summary>
    public abstract void Reset(Population members);

    /// <summary>Writes a trial for each member.</summary>
    public abstract void Breed(Population members, Population trials, double level);

    /// <summary>Takes in the scored trials, and returns how many beat their parents.</summary>
    public abstract int Select(Population members, Population trials, double level);

    /// <summary>A rank drawn with a chance that falls evenly from the best to the worst.</summary>
    protected static int FavourBetter(Rng random, int count) => Math.Min(random.Next(count), random.Next(count));
}
