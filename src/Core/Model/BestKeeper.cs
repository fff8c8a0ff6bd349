using System.Runtime.CompilerServices;

namespace OptCluster.Model;

/// <summary>
/// Keeps the best of the points offered to it: one point, or a front. <see cref="Members"/> is all of its state.
/// </summary>
internal abstract class BestKeeper(Population members)
{
    public Population Members { get; } = members;

    /// <summary>The members' quality as one minimised figure. The target, the stall rule and the history all use it.</summary>
    public abstract Fitness Standing { get; }

    /// <summary>
    /// Whether a standing depends on the members alone, so that the job's standing is simply the best of its islands'.
    /// That is not so for a front: its hypervolume needs the job's reference point, and is known only once the fronts are merged.
    /// </summary>
    public abstract bool HasAbsoluteStanding { get; }

    /// <summary>
    /// For a front: each objective's worst value among the feasible points that it has admitted, if there were any.
    /// </summary>
    public virtual double[]? WorstAdmitted => null;

    /// <summary>Whether it has dropped a feasible point of a front for lack of room, since it was built.</summary>
    public bool HasThinned { get; protected set; }

    /// <summary>The standing with its violation as a result gives it, for the history.</summary>
    public Fitness ReportedStanding(Problem problem) =>
        Members.Count == 0 ? Standing : Standing with { Violation = problem.ReportedViolation(Members.ScoreOf(0)) };

    /// <summary>Returns whether the members changed. A failed point is never kept.</summary>
    public abstract bool Offer(Population candidates, int start, int count);

    public virtual void Clear() => Members.Resize(0);

    /// <summary>
    /// Sets the minimised point up to which a front's hypervolume is measured.
    /// It does not affect which points are kept.
    /// </summary>
    public virtual void UseReference(double[]? reference)
    {
    }

    /// <summary>
    /// If this is a feasible front with no reference point, chooses one beyond its members and the given points, and
    /// returns it. Returns null if none is needed, or if no member is feasible yet.
    /// </summary>
    public virtual double[]? ChooseReference(IEnumerable<double[]> worstAdmitted) => null;

    /// <summary>Whether the members can get better while their standing stays at this value.</summary>
    public virtual bool HidesProgressAt(Fitness standing) => false;
}

/// <summary>Keeps the first of the best points for one objective.</summary>
internal sealed class BestPoint(Population members) : BestKeeper(members)
{
    public override Fitness Standing => Members.Count == 0 ? Fitness.Failed : Members.FitnessOf(0);

    public override bool HasAbsoluteStanding => true;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Offer(Population candidates, int start, int count)
    {
        var winner = -1;
        var standing = Standing;
        var scores = candidates.Scores;
        var width = candidates.Layout.Width;
        for (var candidate = start; candidate < start + count; candidate++)
        {
            var fitness = new Fitness(scores[candidate * width], scores[(candidate * width) + 1]);
            if (fitness.Beats(standing))
            {
                winner = candidate;
                standing = fitness;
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
