using OptCluster.Client.Shell;
using OptCluster.Reports.Text;

namespace OptCluster.Client.Display;

internal static class SlotAdvice
{
    /// <summary>
    /// Warns when a program's job cannot keep the slots busy. The job is not enlarged to fit, since that would change its answer.
    /// </summary>
    public static void Give(Job job, int slots)
    {
        if (job.Problem.IsExpensive && job.Algorithm.Width < slots)
        {
            var atOnce = Figures.Count(job.Algorithm.Width, "evaluation");
            Terminal.Warn(
                $"this job asks for about {atOnce} at a time, so it cannot fill {Figures.Count(slots, "slot")}. "
                + "To use them all, raise algorithm.islands or algorithm.population.");
        }
    }
}
