using OptCluster.Jobs.Results;
using OptCluster.Search;

namespace OptCluster.Grains.Coordinator;

/// <summary>Views of a job that no attempt is running.</summary>
internal static class JobViews
{
    public static JobView First(string id, Job job, DateTimeOffset submitted)
    {
        try
        {
            var algorithm = job.AlgorithmSettings["name"]?.ToString() ?? "";
            var summary = new JobSummary(id, job.Name, algorithm, submitted, JobStatus.Running);
            return JobSnapshot.Of(job, EpochLoop.Start(job.Spec), id).ToView(summary);
        }
        catch (Exception fault) when (Faults.IsOwn(fault))
        {
            throw Faults.Blame("The algorithm", fault);
        }
    }

    public static JobView WithStatus(JobView view, JobStatus status, string? error = null) => view with
    {
        Summary = view.Summary with { Status = status },
        ResultJson = ResultBuilder.WithStatus(view.ReadResult(), status, error).ToJson(),
    };
}
