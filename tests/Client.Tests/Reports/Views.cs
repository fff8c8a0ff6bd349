using OptCluster.Grains;
using OptCluster.Grains.Coordinator;
using OptCluster.Running;

namespace OptCluster.Tests.Reports;

internal static class Views
{
    /// <summary>Runs the job in this process, and returns the view that a coordinator would store.</summary>
    public static async Task<JobView> OfRun(Job job)
    {
        var run = new InProcessRun(job);
        await run.Finish();
        var summary = new JobSummary(job.Name, job.Name, "auto", DateTimeOffset.UnixEpoch, JobStatus.Running);
        return JobSnapshot.Of(job, run.Loop, job.Name).ToView(summary);
    }
}
