using OptCluster.Client.Shell;

namespace OptCluster.Client.Display;

/// <summary>
/// Shows a job's warnings on standard error. A command meets the same ones in the job, in its progress and in its result, and
/// shows each only the first time.
/// </summary>
internal static class WarningLog
{
    private static readonly HashSet<JobWarning> Shown = [];

    public static void Show(IEnumerable<JobWarning> warnings) => TakeNew(warnings).ForEach(Terminal.Warn);

    /// <summary>The lines for those not shown yet, which the caller must show.</summary>
    public static List<string> TakeNew(IEnumerable<JobWarning> warnings) => [.. warnings.Where(Shown.Add).Select(LineOf)];

    /// <summary>A line break in a user's name or choice must not start a line of its own.</summary>
    public static string LineOf(JobWarning warning) => Terminal.Safe($"{warning.Message} [{warning.Code}]");
}
