using OptCluster.Client.Display;
using OptCluster.Client.Shell;
using OptCluster.Grains;
using OptCluster.Jobs;

namespace OptCluster.Client.Output;

/// <summary>How every command hands a job's result to the user.</summary>
internal static class ResultDelivery
{
    /// <summary>Writes the files if there is a folder, prints the summary or the JSON, and returns the job's exit code.</summary>
    /// <param name="job">
    /// The job with its present stop rules, if the caller has it. Otherwise it is fetched and read for the files.
    /// </param>
    public static async Task<ExitCode> Deliver(JobClient jobs, JobView view, bool asJson, string? folder, Job? job = null)
    {
        var result = view.ReadResult();
        List<string> files = [];
        try
        {
            if (folder is not null)
            {
                job ??= JobReader.Read(await jobs.Source(view.Id));
                files = await ResultFiles.Write(folder, jobs, job, view);
            }
        }
        finally
        {
            // The answer is worth having even when the disk has no room for it.
            Print(view, result, asJson);
        }

        if (folder is not null)
        {
            Terminal.Note($"Wrote {string.Join(", ", files)} to {Terminal.AsArgument(folder)}");
        }

        return ExitCodeOf(result);
    }

    private static void Print(JobView view, JobResult result, bool asJson)
    {
        if (asJson)
        {
            Terminal.PrintJson(view.ResultJson);
        }
        else
        {
            Summary.Print(view, result);
        }

        WarningLog.Show(result.Warnings);
        if (result.Error is { } error)
        {
            Terminal.Error(error);
        }
        else if (asJson && ExitCodeOf(result) == ExitCode.NothingFeasible)
        {
            Terminal.Warn("found nothing feasible. The result holds the point with the least violation.");
        }
    }

    private static ExitCode ExitCodeOf(JobResult result) => result.Status switch
    {
        JobStatus.Failed => ExitCode.Failed,
        JobStatus.Paused or JobStatus.Cancelled => ExitCode.Interrupted,
        JobStatus.Completed when (result.Best ?? result.Front.ElementAtOrDefault(0)) is { Feasible: false } =>
            ExitCode.NothingFeasible,
        _ => ExitCode.Done,
    };
}
