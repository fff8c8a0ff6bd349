using OptCluster.Model;

namespace OptCluster.Problems.Constraints;

/// <summary>
/// Finds equalities that cannot be closed, such as three shares of 0.33333 that should add up to one. If the search insisted on
/// closing them, no point would be feasible, and it would never turn to the objective.
/// </summary>
/// <param name="constraints">All the job's constraints.</param>
/// <param name="equalities">The numbers of those to be closed.</param>
/// <param name="held">What sample points are repaired under: those equalities, and whatever may conflict with them.</param>
/// <param name="survey">Supplies the sample points.</param>
internal sealed class LeastGaps(Constraint[] constraints, int[] equalities, HeldConstraints held, Survey survey)
{
    private const int MostTrials = 24;
    private const long WorkForTrials = 2_000_000;
    private const int MostEqualitiesToSingleOut = 50;

    // A gap counts as the least only if this share of the trials reach it. A lone trial may just have had the best integers.
    private const double AgreeingShare = 0.25;

    // A gap is found to within this factor and then widened by it, which leaves some room beside what it conflicts with.
    private const double Room = 1.01;

    // A gap of this share of the narrowest tolerance is as good as none.
    private const double Closed = 1e-4;

    private readonly Meter meter = held.InterpretingMeter();
    private readonly Dictionary<int, double> gaps = [];
    private readonly double[][] trials =
    [
        .. survey.Points
            .Take((int)Math.Clamp(WorkForTrials / (held.WorkPerStep + 1), 1, MostTrials))
            .Select(point => point.ToArray()),
    ];

    /// <summary>The gaps to allow, by the numbers of their equalities. Empty if all can be closed, or if none helps.</summary>
    public Dictionary<int, double> Find()
    {
        var tooNarrow = Closed * equalities.Min(number => constraints[number].Tolerance);
        var wideEnough = Constraint.DefaultTolerance;
        if (CanAllKeepWithin(0) || !CanAllKeepWithin(wideEnough) || CanAllKeepWithin(tooNarrow))
        {
            return [];
        }

        while (wideEnough > Room * tooNarrow)
        {
            var middle = Math.Sqrt(tooNarrow) * Math.Sqrt(wideEnough);
            (tooNarrow, wideEnough) = CanAllKeepWithin(middle) ? (tooNarrow, middle) : (middle, wideEnough);
        }

        var gap = Math.Min(Room * wideEnough, Constraint.DefaultTolerance);
        AllowAll(gap);
        if (Outcomes().Count(isMet => isMet) <= AgreeingShare * trials.Length)
        {
            return [];
        }

        // Those that have no part in the conflict can still be closed.
        foreach (var number in equalities.Take(MostEqualitiesToSingleOut))
        {
            gaps[number] = 0;
            gaps[number] = Outcomes().Contains(true) ? 0 : gap;
        }

        return gaps;
    }

    private bool CanAllKeepWithin(double gap)
    {
        AllowAll(gap);
        return Outcomes().Contains(true);
    }

    private void AllowAll(double gap) => Array.ForEach(equalities, number => gaps[number] = gap);

    /// <summary>
    /// Whether each trial can be repaired under the present gaps. One that can starts from there next time.
    /// </summary>
    private IEnumerable<bool> Outcomes()
    {
        Constraint WithGap(Constraint each, int number) => gaps.TryGetValue(number, out var gap) ? each.ClosedTo(gap) : each;

        var repair = new NewtonRepair(held, [.. constraints.Select(WithGap)], meter);
        return trials.Select(trial => repair.TryMeet(trial));
    }
}
