using OptCluster.Model;

namespace OptCluster.Jobs.Results;

internal static class ResultFront
{
    /// <summary>The feasible points of a result's front, minimised again.</summary>
    public static double[][] Minimized(JobResult result, Problem problem)
    {
        double[] Minimize(Solution point) =>
            [.. problem.Objectives.Select(objective => objective.Orient(point.Objectives[objective.Name]))];

        return [.. result.Front.Where(point => point.Feasible).Select(Minimize)];
    }
}
