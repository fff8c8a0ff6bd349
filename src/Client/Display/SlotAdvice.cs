using OptCluster.Client.Shell;
using OptCluster.Reports.Text;

namespace OptCluster.Client.Display;

internal static class SlotAdvice
{
    /// <summary>Warns when a program's job cannot keep the slots busy. A job never widens itself, since that would change its answer.</summary>
    public static void Give(Job job, int slots)
    {
        if (job.Problem.IsExpensive && job.Algorithm.Width < slots)
        {
            Terminal.Warn(
                $"this job asks for about {Figures.Count(job.Algorithm.Width, "evaluation")} at a time, so it cannot fill {Figures.Count(slots, "slot")}. "
                + "To use them all, raise algorithm.islands or algorithm.population.");
        }
    }
}
