using OptCluster.Model;
using static System.FormattableString;

namespace OptCluster.Jobs.Results;

/// <summary>Says how a result stands with each of its constraints.</summary>
internal static class ConstraintResults
{
    public const string ToleranceCode = "tolerance";

    // An inequality binds if a change of the answer by this share could use up its slack.
    private const double BindingShare = 1e-4;
    private const double RoundingShare = 1e-15;

    /// <summary>The sizes are those that the job has learnt, if any.</summary>
    public static ConstraintResult[] Of(Problem problem, double[] values, Score score, double[]? sizes)
    {
        if (problem.Constraints.Length == 0)
        {
            return [];
        }

        var sensitivities = problem.SensitivitiesAt(values, score.Outputs.ToArray(), BindingShare);
        var results = new ConstraintResult[problem.Constraints.Length];
        foreach (var (i, constraint) in problem.Constraints.Index())
        {
            var slack = 0 - constraint.ReportedExcess(score.Constraints[i]);
            var size = sizes?[i] ?? constraint.Size;
            var binds = constraint.IsEquality || slack <= BindingSlack(size, sensitivities?[i] ?? double.NaN);
            results[i] = new() { Text = constraint.Text, Slack = slack, Met = slack >= 0, Binding = slack >= 0 && binds };
        }

        return results;
    }

    /// <summary>A warning if an answer is feasible only because the unscaled tolerance is wide for some equality.</summary>
    public static JobWarning? WarnOfLooseEquality(Problem problem, Population best)
    {
        var (equality, gap) = Enumerable.Range(0, best.Count)
            .Where(member => problem.ReportedViolation(best.ScoreOf(member)) == 0)
            .SelectMany(member => problem.Constraints.Zip(best.ScoreOf(member).Constraints.ToArray()))
            .FirstOrDefault(each => Math.Abs(each.Second) > each.First.WidestQuietGap);
        if (equality is null)
        {
            return null;
        }

        var advice = equality.ScaledTolerance is null
            ? Invariant($"Write a tolerance that suits them, such as tolerance: {equality.WidestQuietGap / 10:0e0}.")
            : "Check that the bounds and the other constraints let it be met, or write tolerance: 1e-4 to accept this.";
        return new JobWarning
        {
            Code = ToleranceCode,
            Message = Invariant($"the sides of '{equality.Text}' still differ by {Math.Abs(gap):g2}. That is within the ")
                + Invariant($"default tolerance of 1e-4, but a lot for sides of about {equality.SideSize:g2}. {advice}"),
        };
    }

    /// <summary>An output with a large offset is too sensitive to its own share, so the typical size caps that.</summary>
    private static double BindingSlack(double typical, double sensitivity)
    {
        var bySize = BindingShare * typical;
        var slack = double.IsNaN(sensitivity) ? bySize
            : typical > 0 ? Math.Min(sensitivity, bySize)
            : sensitivity;
        return Math.Max(slack, RoundingShare * typical);
    }
}
