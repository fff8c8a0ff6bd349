using OptCluster.Model;

namespace OptCluster.Problems.Constraints;

/// <summary>
/// Finds equalities that cannot be closed, such as three shares of 0.33333 that should add up to one. If the search insisted on
/// closing them, no point would be feasible, and it would never turn to the objective.
/// </summary>
internal static class LeastGaps
{
    private const int MostTrials = 24;
    private const long MostWork = 200_000_000;
    private const int StepsPerTrial = 10;
    private const double Closed = 1e-12;

    // A gap counts as the least only if this share of the trials end at it. A lone trial may just have gone astray.
    private const double AgreeingShare = 0.25;

    // A gap is widened by this factor, so that some room is left between the equality and what it conflicts with.
    private const double Room = 1.01;

    /// <summary>Repairs sample points. If the best of them are left with the same small gap, that gap is allowed.</summary>
    public static void Widen(Constraint[] constraints, HeldConstraints held, Survey survey)
    {
        var repair = new NewtonRepair(held, constraints, held.InterpretingMeter());
        var rows = Array.ConvertAll(held.Numbers, number => constraints[number]);
        var goals = new RepairGoals(rows);
        var trials = (int)Math.Min(MostTrials, MostWork / (StepsPerTrial * (held.WorkPerStep + 1)));
        List<(double Gap, double[] Values)> nearMisses = [];
        foreach (var point in survey.Points.Take(trials))
        {
            var values = repair.Nearest(point);
            if (goals.ErrorOf(values) < Closed)
            {
                return;
            }

            if (IsNearMiss(rows, values))
            {
                nearMisses.Add((GapOf(rows, values), values));
            }
        }

        var (least, gaps) = nearMisses.DefaultIfEmpty().MinBy(miss => miss.Gap);
        if (nearMisses.Count(miss => miss.Gap <= Room * least) <= AgreeingShare * trials)
        {
            return;
        }

        foreach (var (row, number) in held.Numbers.Index())
        {
            if (!rows[row].IsEquality || Math.Abs(gaps[row]) <= Closed * rows[row].Size)
            {
                continue;
            }

            var gap = Math.Min(Room * Math.Abs(gaps[row]), Constraint.DefaultTolerance);
            var tolerance = Math.Min(Constraint.DefaultTolerance, gap + rows[row].Tolerance);
            constraints[number] = rows[row] with { Gap = gap, Tolerance = tolerance };
        }
    }

    /// <summary>The sum of the equalities' gaps, each as a share of its tolerance.</summary>
    private static double GapOf(Constraint[] rows, double[] values) =>
        rows.Zip(values, (row, value) => row.IsEquality ? Math.Abs(value) / row.Tolerance : 0).Sum();

    /// <summary>
    /// Whether the equalities are within the unscaled tolerance. An inequality that one of them pulls against is left missed by
    /// a sliver of that equality's gap, which the room makes up for.
    /// </summary>
    private static bool IsNearMiss(Constraint[] rows, double[] values)
    {
        var pairs = rows.Zip(values, (row, value) => (row.IsEquality, Value: value, Share: value / row.Size)).ToList();
        var sliver = (Room - 1) * pairs.Where(pair => pair.IsEquality).Max(pair => Math.Abs(pair.Share));
        return pairs.TrueForAll(pair =>
            pair.IsEquality ? Math.Abs(pair.Value) <= Constraint.DefaultTolerance : pair.Share <= sliver);
    }
}
