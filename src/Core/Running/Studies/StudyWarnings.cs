using static System.FormattableString;

namespace OptCluster.Running.Studies;

/// <summary>A warning that a trial's run has earned, as it is sent and stored.</summary>
[GenerateSerializer, Immutable, Alias("trial-warning")]
internal sealed record TrialWarning(string Code, string Message);

/// <summary>A study's warnings. What many cells or trials share is said once.</summary>
internal static class StudyWarnings
{
    /// <summary>Those that are known before any trial has run.</summary>
    public static JobWarning[] OfJobs(Study study) => [.. study.Cells.SelectMany(cell => cell.Job.Warnings).Distinct()];

    /// <summary>Those of the jobs, and then one for each code that the trials have earned.</summary>
    public static JobWarning[] Of(Study study, IReadOnlyList<Trial> trials) =>
    [
        .. OfJobs(study),
        .. from trial in trials
           from warning in (trial.Warnings ?? []).DistinctBy(each => each.Code)
           group (trial.Index, warning.Message) by warning.Code into earned
           select new JobWarning { Code = earned.Key, Message = Describe(study, earned.Count(), earned.First()) },
    ];

    private static string Describe(Study study, int count, (int Index, string Message) first)
    {
        var cell = study.Cells.Count > 1 ? $" and {study.CellOf(first.Index).Label}" : "";
        return Invariant($"in {count:N0} of {study.TrialCount:N0} trials, ")
            + Invariant($"first with seed {study.SeedOf(first.Index)}{cell}: {first.Message}");
    }
}
