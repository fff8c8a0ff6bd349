using OptCluster.Grains;
using OptCluster.Model;
using OptCluster.Reports.Text;

namespace OptCluster.Reports;

/// <summary>The checks of a result that its report lists.</summary>
internal static class Checks
{
    /// <summary>The last part of a run, in which any real gain means that the search has not settled.</summary>
    private const double LateShare = 0.2;
    private const int MostNamed = 6;

    public static IEnumerable<Check> Of(Job job, JobView view, JobResult result)
    {
        var point = result.Best ?? result.Front.ElementAtOrDefault(0);
        var hasNumbers = job.Problem.Traits.HasFlag(ProblemTraits.Numbers);
        Check?[] checks =
        [
            Ending(result),
            point is null ? null : Feasibility(point),
            point is null ? null : Progress(view, result),
            result.Best is { } best && hasNumbers ? BoundsCheck.Of(job.Problem.Space, best) : null,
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

    private static Check Progress(JobView view, JobResult result)
    {
        if (result.StopReason == "target")
        {
            return new Check(Tone.Good, "Reached the target", "The search ended there, so better points may exist.");
        }

        var lateFrom = (1 - LateShare) * result.Evaluations;
        if (view.History.LastOrDefault(entry => entry.Evaluations <= lateFrom) is not { Standing: var earlier })
        {
            return new Check(
                Tone.Doubtful,
                "Too short to tell whether it has settled",
                "Extend it with resume and a larger budget.");
        }

        var now = view.History[^1].Standing;
        bool IsComparable(Fitness standing) => standing.IsFeasible == now.IsFeasible && !standing.IsFailed;
        double Level(Fitness standing) => now.IsFeasible ? standing.Objective : standing.Violation;

        var first = view.History.First(entry => IsComparable(entry.Standing)).Standing;
        if (!IsComparable(earlier))
        {
            return new Check(
                Tone.Doubtful,
                "Still improving",
                "The first usable point came late. A larger budget should do better.");
        }

        var lateGain = Level(earlier) - Level(now);
        var wholeGain = Level(first) - Level(now);

        // A front keeps shifting slightly, so it gets a looser tolerance. A value that tends to zero never stops shrinking
        // relative to itself, so the late gain is also compared with the gain of the whole run.
        var isFront = result.Best is null;
        var tolerance = isFront ? 1e-3 : 1e-6;
        var negligible = Math.Max(tolerance * Math.Abs(Level(now)), 1e-12 * wholeGain);
        var figure =
            !now.IsFeasible ? "violation"
            : isFront ? "hypervolume"
            : "objective";
        if (lateGain > negligible)
        {
            return new Check(
                Tone.Doubtful,
                "Still improving",
                $"The {figure} improved by {Figures.Number(lateGain, 2)} in the last fifth or so of the run. "
                + "A larger budget may do better.");
        }

        return new Check(
            Tone.Good,
            "Settled",
            $"The {figure} hardly moved in the last fifth of the run. "
            + "Another seed will show whether this is the best there is.");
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
