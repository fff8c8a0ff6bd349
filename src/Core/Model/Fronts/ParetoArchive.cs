namespace OptCluster.Model.Fronts;

/// <summary>
/// A bounded front. Its members all have the least violation seen, none dominates another, and no two have the same objectives.
/// The rest of its state is derived from the members, so an archive rebuilt from them behaves as the original would.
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

    /// <summary>
    /// The violation and the negated hypervolume, which is zero while there is no reference or nothing feasible.
    /// </summary>
    public override Fitness Standing => standing ??= MeasureStanding();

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

        if (changed)
        {
            standing = null;
        }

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

    private Fitness MeasureStanding()
    {
        if (Members.Count == 0)
        {
            return Fitness.Failed;
        }

        var hypervolume = Violation == 0 && reference is not null ? Hypervolume.Of(Members, reference) : 0;
        return new Fitness(Violation, 0 - hypervolume);
    }

    /// <summary>Returns whether the members changed.</summary>
    private bool Admit(Population candidates, int candidate)
    {
        var score = candidates.ScoreOf(candidate);
        if (score.IsFailed
            || score.Violation > Violation
            || (score.Violation == Violation && thinning.Points.Covers(score.Objectives)))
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

        if (score.Violation == 0)
        {
            for (var objective = 0; objective < worstAdmitted.Length; objective++)
            {
                worstAdmitted[objective] = Math.Max(worstAdmitted[objective], score.Objectives[objective]);
            }
        }

        thinning.Add(score.Objectives);
        if (Members.Count < capacity)
        {
            Members.Add(candidates, candidate);
            return true;
        }

        HasThinned |= score.Violation == 0;
        var weakest = thinning.Weakest();
        thinning.RemoveAt(weakest);

        // The candidate is the thinning's last point, at the index just past the members.
        if (weakest >= Members.Count)
        {
            return false;
        }

        Members.Set(weakest, candidates, candidate);
        return true;
    }
}
