using OptCluster.Model;
using static System.FormattableString;

namespace OptCluster.Jobs.Results;

/// <summary>Says how a result stands with each of its constraints.</summary>
internal static class ConstraintResults
{
    public const string ToleranceCode = "tolerance";

    // An inequality binds if its slack is within this share of its size.
    private const double BindingShare = 1e-4;

    // Where both sides shrink to nothing, only a share of the typical size can tell.
    private const double RoundingShare = 1e-9;

    /// <summary>The sizes are those that the job has learnt, if any.</summary>
    public static ConstraintResult[] Of(Problem problem, double[] values, Score score, double[]? sizes)
    {
        var sides = problem.SidesAt(values, score.Outputs.ToArray());
        var results = new ConstraintResult[problem.Constraints.Length];
        foreach (var (i, constraint) in problem.Constraints.Index())
        {
            var slack = 0 - constraint.ReportedExcess(score.Constraints[i]);
            var binds = constraint.IsEquality || slack <= BindingSlack(sizes?[i] ?? constraint.Size, sides[i]);
            results[i] = new() { Text = constraint.Text, Slack = slack, Met = slack >= 0, Binding = slack >= 0 && binds };
        }

        return results;
    }

    /// <summary>A warning if an answer is feasible only by the unscaled tolerance of some equality.</summary>
    public static JobWarning? WarnOfLooseEquality(Problem problem, Population best)
    {
        var (equality, gap) = Enumerable.Range(0, best.Count)
            .Where(member => problem.ReportedViolation(best.ScoreOf(member)) == 0)
            .SelectMany(member => problem.Constraints.Zip(best.ScoreOf(member).Constraints.ToArray()))
            .FirstOrDefault(each => each.First.IsMetOnlyLoosely(each.Second));
        return equality is null ? null : new JobWarning
        {
            Code = ToleranceCode,
            Message = Invariant($"the sides of '{equality.Text}' still differ by {Math.Abs(gap):g2}. ")
                + Invariant($"That is within 1e-4, but for sides of this size the limit is {equality.ScaledTolerance:g2}. ")
                + "Check that the bounds and the other constraints let it be met, or write tolerance: 1e-4 to accept this.",
        };
    }

    /// <summary>Wide bounds inflate the typical size, and an offset inflates the sides. So the smaller counts.</summary>
    private static double BindingSlack(double typical, double sides)
    {
        var size = typical > 0 && sides > 0 ? Math.Min(typical, sides) : typical + sides;
        return Math.Max(BindingShare * size, RoundingShare * typical);
    }
}
