namespace OptCluster.Model.Fronts;

/// <summary>
/// A bounded front. Its members all have the least violation seen, none dominates another, and no two have the same objectives.
/// All else that it holds follows from the members, so an archive rebuilt around them behaves as the first would have.
/// </summary>
internal sealed class ParetoArchive : BestKeeper
{
    public const int DefaultCapacity = 100;

    private readonly int capacity;
    private readonly Thinning thinning;
    private readonly double[] worstAdmitted;
    private double[]? reference;
    private Fitness? standing;

    public ParetoArchive(Population members, int capacity = DefaultCapacity, ThinningRule rule = ThinningRule.Contribution)
        : base(members)
    {
        this.capacity = capacity;
        worstAdmitted = [.. Enumerable.Repeat(double.NegativeInfinity, members.Layout.Objectives)];
        thinning = Thinning.By(rule, members.Layout.Objectives);
        thinning.Reserve(capacity + 1);
        for (var member = 0; member < members.Count; member++)
        {
            thinning.Add(members.ScoreOf(member).Objectives);
        }
    }

    /// <summary>The violation and the negated hypervolume, which is zero while there is no reference or nothing feasible.</summary>
    public override Fitness Standing => standing ??= Members.Count == 0
        ? Fitness.Failed
        : new Fitness(Violation, Violation == 0 && reference is not null ? 0 - Hypervolume.Of(Members, reference) : 0);

    public override bool HasAbsoluteStanding => false;

    public override double[]? WorstAdmitted => double.IsFinite(worstAdmitted[0]) ? [.. worstAdmitted] : null;

    private double Violation => Members.Count == 0 ? double.PositiveInfinity : Members.Scores[0];

    public override bool Offer(Population candidates, int start, int count)
    {
        var changed = false;
        for (var candidate = start; candidate < start + count; candidate++)
        {
            changed |= Admit(candidates, candidate);
        }

        standing = changed ? null : standing;
        return changed;
    }

    public override void Clear()
    {
        base.Clear();
        thinning.Clear();
        standing = null;
    }

    public override void UseReference(double[]? reference)
    {
        if (!ReferenceEquals(this.reference, reference))
        {
            this.reference = reference;
            standing = null;
        }
    }

    public override double[]? ChooseReference(IEnumerable<double[]> worstAdmitted)
    {
        if (reference is not null || !Standing.IsFeasible)
        {
            return null;
        }

        UseReference(FrontPoints.ReferenceBeyond([.. worstAdmitted, .. FrontPoints.Of(Members)]));
        return reference;
    }

    /// <summary>A front that has not reached its reference point has no hypervolume, however it moves.</summary>
    public override bool HidesProgressAt(Fitness standing) => standing == new Fitness(0, 0);

    private bool Admit(Population candidates, int candidate)
    {
        var score = candidates.ScoreOf(candidate);
        if (score.IsFailed || score.Violation > Violation || (score.Violation == Violation && thinning.Points.Covers(score.Objectives)))
        {
            return false;
        }

        if (score.Violation < Violation)
        {
            Clear();
        }

        while (thinning.Points.FirstCoveredBy(score.Objectives) is var beaten and >= 0)
        {
            thinning.RemoveAt(beaten);
            Members.RemoveAt(beaten);
        }

        for (var objective = 0; objective < worstAdmitted.Length && score.Violation == 0; objective++)
        {
            worstAdmitted[objective] = Math.Max(worstAdmitted[objective], score.Objectives[objective]);
        }

        thinning.Add(score.Objectives);
        if (Members.Count < capacity)
        {
            Members.Add(candidates, candidate);
            return true;
        }

        var weakest = thinning.Weakest();
        thinning.RemoveAt(weakest);
        if (weakest < Members.Count)
        {
            Members.Set(weakest, candidates, candidate);
        }

        return weakest < Members.Count;
    }
}
