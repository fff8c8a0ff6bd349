using OptCluster.Grains;
using OptCluster.Model;
using OptCluster.Reports.Text;

namespace OptCluster.Reports;

/// <summary>One answer to "can this result be trusted?".</summary>
internal sealed record Check(Tone Tone, string Finding, string Detail = "");

internal static class Checks
{
    private const double LateShare = 0.2;
    private const double NearBound = 1e-6;
    private const int MostNamed = 6;

    public static IEnumerable<Check> Of(Job job, JobView view, JobResult result)
    {
        var point = result.Best ?? result.Front.ElementAtOrDefault(0);
        Check?[] checks =
        [
            Ending(result),
            point is null ? null : Feasibility(point),
            point is null ? null : Progress(view, result),
            result.Best is { } best && job.Problem.Traits.HasFlag(ProblemTraits.Numbers) ? Bounds(job.Problem.Space, best) : null,
            result.Best is { Feasible: true, Constraints.Count: > 0 } feasible ? Binding(feasible) : null,
            Failures(result),
            result.Versions.Count > 1
                ? new Check(Tone.Doubtful, $"Run by versions {string.Join(" and ", result.Versions)}", "Another run may not repeat it.")
                : null,
        ];
        return checks.OfType<Check>();
    }

    private static Check? Ending(JobResult result) => result.Status switch
    {
        JobStatus.Completed => null,
        JobStatus.Failed => new Check(Tone.Bad, "The job failed", result.Error ?? ""),
        _ => new Check(Tone.Doubtful, $"The job is {result.Status.ToString().ToLowerInvariant()}", "This is its best so far."),
    };

    private static Check Feasibility(Solution point) => point.Feasible
        ? new Check(Tone.Good, "Feasible", point.Constraints.Count == 0 ? "There are no constraints to meet." : "Every constraint is met.")
        : new Check(
            Tone.Bad,
            "Nothing feasible was found",
            $"This point comes closest. It misses {Names(point.Constraints.Where(each => !each.Met).Select(each => each.Text))}.");

    private static Check Progress(JobView view, JobResult result)
    {
        if (result.StopReason == "target")
        {
            return new Check(Tone.Good, "Reached the target", "The search ended there, so better points may exist.");
        }

        if (view.History.LastOrDefault(entry => entry.Evaluations <= (1 - LateShare) * result.Evaluations) is not { Standing: var earlier })
        {
            return new Check(Tone.Doubtful, "Too short to tell whether it has settled", "Extend it with resume and a larger budget.");
        }

        var now = view.History[^1].Standing;
        double Level(Fitness standing) => now.IsFeasible ? standing.Objective : standing.Violation;
        var gain = Level(earlier) - Level(now);
        var wholeGain = Level(view.History.First(entry => entry.Standing.IsFeasible == now.IsFeasible && !entry.Standing.IsFailed).Standing) - Level(now);

        // A front keeps shifting slightly, and a value that tends to zero never stops shrinking.
        var negligible = Math.Max((result.Best is null ? 1e-3 : 1e-6) * Math.Abs(Level(now)), 1e-12 * wholeGain);
        var figure = !now.IsFeasible ? "violation" : result.Best is null ? "hypervolume" : "objective";
        return earlier.IsFailed || earlier.IsFeasible != now.IsFeasible
            ? new Check(Tone.Doubtful, "Still improving", "The first usable point came late. A larger budget should do better.")
            : gain > negligible
            ? new Check(
                Tone.Doubtful,
                "Still improving",
                $"The {figure} improved by {Figures.Number(gain, 2)} in the last fifth or so of the run. A larger budget may do better.")
            : new Check(
                Tone.Good, "Settled", $"The {figure} hardly moved in the last fifth of the run. Another seed will show whether this is the best there is.");
    }

    private static Check Bounds(SearchSpace space, Solution best)
    {
        var pressed = space.Variables.Where(variable => variable.Kind is VariableKind.Real or VariableKind.Integer).SelectMany(variable =>
            Elements.Flatten([KeyValuePair.Create(variable.Name, best.Variables[variable.Name])])
                .Where((element, i) => IsAtBound(element.Value.GetDouble(), variable.Min[i], variable.Max[i], variable.Kind))
                .Select(element => element.Name)).ToList();
        return pressed.Count == 0
            ? new Check(Tone.Good, "No variable is at a bound")
            : new Check(Tone.Doubtful, $"{Figures.Count(pressed.Count, "variable")} at a bound", $"Wider bounds on {Names(pressed)} may give a better answer.");
    }

    /// <summary>A fixed variable, or a switch, has nowhere else to be.</summary>
    private static bool IsAtBound(double value, double min, double max, VariableKind kind) => kind == VariableKind.Integer
        ? max - min > 1 && (value == min || value == max)
        : min < max && Math.Min(value - min, max - value) <= NearBound * Math.Min(max - min, Math.Max(1e-3, Math.Abs(value)));

    private static Check Binding(Solution best) => best.Constraints.Where(Verdicts.Binds).Select(each => each.Text).ToList() is { Count: > 0 } binding
        ? new Check(
            Tone.Good,
            $"{Figures.Count(binding.Count)} of {Figures.Count(best.Constraints.Count, "constraint")} binding",
            $"The answer is held back by {Names(binding)}.")
        : new Check(Tone.Good, "No constraint binds");

    private static Check Failures(JobResult result) => result.FailedEvaluations == 0
        ? new Check(Tone.Good, "No evaluation failed")
        : new Check(
            Tone.Doubtful,
            $"{Figures.Count(result.FailedEvaluations)} of {Figures.Count(result.Evaluations, "evaluation")} failed",
            $"The first: {result.FirstFailure}");

    private static string Names(IEnumerable<string> names) => names.ToList() is var all && all.Count > MostNamed
        ? $"{string.Join(", ", all.Take(MostNamed))} and {Figures.Count(all.Count - MostNamed)} more"
        : string.Join(", ", all);
}
