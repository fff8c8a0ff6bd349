using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Jobs;

/// <summary>
/// Reads a job's <c>reference</c>: the point, in the user's signs, up to which a front's hypervolume is measured.
/// </summary>
internal static class ReferenceReader
{
    private const string Key = "reference";

    /// <summary>The minimised point, or null if the run is to choose its own.</summary>
    public static double[]? Read(Section job, Problem problem, StopRules stop)
    {
        var objectives = problem.Objectives;
        var node = job.Find(Key);
        if (node is null)
        {
            if (objectives.Length > 1 && stop.Target is not null)
            {
                var example = string.Join(", ", objectives.Select(objective => $"{objective.Name}: …"));
                throw job.Refuse(
                    "stop",
                    "has a target, which for several objectives is a hypervolume. "
                    + $"Add the point to measure it up to: {Key}: {{{example}}}.");
            }

            return null;
        }

        if (objectives.Length == 1)
        {
            throw job.Refuse(Key, "is for a job with several objectives, but this one has one. Remove it.");
        }

        var values = node is MapNode map
            ? ReadByName(new Section(map, Key), objectives)
            : job.Numbers(Key, new double[objectives.Length], -Limits.Bound, Limits.Bound);
        return [.. objectives.Zip(values, (objective, value) => objective.Orient(value))];
    }

    private static double[] ReadByName(Section reference, Objective[] objectives)
    {
        var values = Array.ConvertAll(
            objectives, objective => reference.OptionalNumber(objective.Name, -Limits.Bound, Limits.Bound));
        reference.RefuseUnknownKeys();
        return [.. objectives.Zip(values, Require)];

        double Require(Objective objective, double? value) =>
            value ?? throw reference.Refuse(objective.Name, "is missing. Give the worst value of interest for each objective.");
    }
}
