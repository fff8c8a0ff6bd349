using OptCluster.Grains;
using OptCluster.Model;
using OptCluster.Reports.Text;

namespace OptCluster.Reports;

/// <summary>The checks of a result that its report lists.</summary>
internal static class Checks
{
    private const int MostNamed = 6;

    public static IEnumerable<Check> Of(Job job, JobView view, JobResult result)
    {
        var point = result.Best ?? result.Front.ElementAtOrDefault(0);
        var hasNumbers = job.Problem.Traits.HasFlag(ProblemTraits.Numbers);
        Check?[] checks =
        [
            Ending(result),
            point is null ? null : Feasibility(point),
            SearchVerdict.Of(view, result),
            result.Best is { } best && hasNumbers ? Bounds(job.Problem.Space, best, view.EvidenceFor(result).IsProof) : null,
            result.Best is { Feasible: true, Constraints.Count: > 0 } feasible ? Binding(feasible) : null,
            Failures(result),
            Versions(result),
        ];
        return checks.OfType<Check>();
    }

    private static Check? Ending(JobResult result) => result.Status switch
    {
        JobStatus.Completed => null,
        JobStatus.Failed => new Check(Tone.Bad, "The job failed", result.Error ?? ""),
        _ => new Check(Tone.Doubtful, $"The job is {result.Status.ToString().ToLowerInvariant()}", "This is its best so far."),
    };

    private static Check Feasibility(Solution point)
    {
        if (point.Feasible)
        {
            var detail = point.Constraints.Count == 0 ? "There are no constraints to meet." : "Every constraint is met.";
            return new Check(Tone.Good, "Feasible", detail);
        }

        var missed = point.Constraints.Where(each => !each.Met).Select(each => each.Text).ToList();
        return new Check(Tone.Bad, "Nothing feasible was found", $"This point comes closest. It misses {Names(missed)}.");
    }

    /// <summary>An answer that was proven is not in doubt, even on a bound.</summary>
    private static Check Bounds(SearchSpace space, Solution best, bool isProven)
    {
        var check = BoundsCheck.Of(space, best);
        return isProven && check.Tone == Tone.Doubtful
            ? check with { Tone = Tone.Neutral, Detail = "The proof covers the points within the bounds." }
            : check;
    }

    private static Check Binding(Solution best)
    {
        var binding = best.Constraints.Where(Verdicts.Binds).Select(each => each.Text).ToList();
        if (binding.Count == 0)
        {
            return new Check(Tone.Good, "No constraint binds");
        }

        return new Check(
            Tone.Good,
            $"{Figures.Count(binding.Count)} of {Figures.Count(best.Constraints.Count, "constraint")} binding",
            $"The answer is held back by {Names(binding)}.");
    }

    private static Check Failures(JobResult result) => result.FailedEvaluations == 0
        ? new Check(Tone.Good, "No evaluation failed")
        : new Check(
            Tone.Doubtful,
            $"{Figures.Count(result.FailedEvaluations)} of {Figures.Count(result.Evaluations, "evaluation")} failed",
            $"The first: {result.FirstFailure}");

    private static Check? Versions(JobResult result) => result.Versions.Count > 1
        ? new Check(Tone.Doubtful, $"Run by versions {string.Join(" and ", result.Versions)}", "Another run may not repeat it.")
        : null;

    public static string Names(List<string> names) => names.Count > MostNamed
        ? $"{string.Join(", ", names.Take(MostNamed))} and {Figures.Count(names.Count - MostNamed)} more"
        : string.Join(", ", names);
}
