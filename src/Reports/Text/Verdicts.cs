using OptCluster.Model;

namespace OptCluster.Reports.Text;

/// <summary>What the console and the report both say of a result.</summary>
internal static class Verdicts
{
    /// <summary>The slack up to which a constraint binds in a result of version 1.0, which does not say so itself.</summary>
    private const double BindingSlack = Constraint.DefaultTolerance;

    public static bool Binds(ConstraintResult constraint) =>
        constraint.Binding ?? constraint is { Met: true, Slack: <= BindingSlack };

    public static string Headline(JobResult result) =>
        $"{Ending(result)} after {Figures.Count(result.Evaluations, "evaluation")} in {Figures.Time(result.Seconds)}";

    private static string Ending(JobResult result) => result.Status != JobStatus.Completed
        ? result.Status.ToString().ToLowerInvariant()
        : result.StopReason switch
        {
            "evaluations" => "completed its budget",
            "generations" => "completed its generations",
            "target" => "reached its target",
            "time" => "stopped at its time limit",
            "stall" => "stalled",
            "converged" => "converged, with nothing left to try,",
            _ => "completed",
        };
}
