using OptCluster.Grains;
using OptCluster.Jobs.Results;
using OptCluster.Reports.Text;
using OptCluster.Search;

namespace OptCluster.Reports;

/// <summary>Whether a finished search has found the best there is. It is good news only on evidence.</summary>
internal static class SearchVerdict
{
    /// <summary>The last part of a run, in which any real gain means that the search has not settled.</summary>
    private const double LateShare = 0.2;

    /// <summary>Two searches fall into the same wrong basin too often.</summary>
    private const int LeastAgreeing = 3;

    private const string HowToCheck = "Try another seed, or compare many with 'optcluster study'.";

    /// <summary>Null for a job that has not completed.</summary>
    public static Check? Of(JobView view, JobResult result)
    {
        bool Warns(string code) => result.Warnings.Any(warning => warning.Code == code);

        var evidence = view.EvidenceFor(result);
        return result.Status != JobStatus.Completed ? null
            : evidence.IsProof ? Proof(result, isInferred: view.Evidence is null)
            : evidence.TriedEveryPoint ? NoProof(evidence.Gap, result)
            : result.StopReason == "target" ? Target()
            : Warns(RunWarnings.UnboundedCode) ? Unbounded()
            : Warns(RunWarnings.BudgetCode) ? LateFeasible()
            : Progress(view.History, evidence, result);
    }

    private static Check Proof(JobResult result, bool isInferred)
    {
        var failures = Figures.Count(result.FailedEvaluations, "evaluation");
        var isFeasible = (result.Best ?? result.Front[0]).Feasible;
        var meaning =
            !isFeasible ? "None meets every constraint."
            : result.Best is null ? "There is no other to add to the front."
            : "None is better.";

        // A result alone does not say whether its job had cache: false.
        var caveat =
            isInferred ? " That holds unless results vary from call to call."
            : result.FailedEvaluations > 0 ? $" That leaves out {failures} that failed."
            : "";
        return new Check(isFeasible ? Tone.Good : Tone.Neutral, "Proven: every point was tried", meaning + caveat);
    }

    private static Check NoProof(ProofGap gap, JobResult result) => gap switch
    {
        ProofGap.Noise => new(
            Tone.Doubtful,
            "Every point was tried, but results may vary",
            "With cache: false, one call at each point proves nothing. The best may have been lucky."),
        ProofGap.Thinning => new(
            Tone.Neutral,
            "Every point was tried, but the front is a selection",
            "More points were found than algorithm.archive keeps. Raise it to get more of them."),
        _ => new(
            Tone.Doubtful,
            $"Every point was tried, but {Figures.Count(result.FailedEvaluations, "evaluation")} failed",
            "A failed point may be better."),
    };

    private static Check Target() => new(Tone.Good, "Reached the target", "The search ended there, so better points may exist.");

    private static Check Unbounded() =>
        new(Tone.Doubtful, "There may be no best point", "A variable with an open bound ran far beyond its start.");

    private static Check LateFeasible() =>
        new(Tone.Doubtful, "The budget was too small to tell", "Most of it went on finding a feasible point.");

    private static Check Progress(HistoryEntry[] history, Evidence evidence, JobResult result)
    {
        var lateFrom = (1 - LateShare) * result.Evaluations;
        if (history.LastOrDefault(entry => entry.Evaluations <= lateFrom) is not { Standing: var earlier })
        {
            return new Check(Tone.Doubtful, "Too short to tell", "Extend it with resume and a larger budget.");
        }

        var now = history[^1].Standing;
        if (earlier.IsFailed || earlier.IsFeasible != now.IsFeasible)
        {
            return StillImproving("The first usable point came late.");
        }

        if (!now.IsFeasible)
        {
            // The search may weigh violations in its own way, so this figure is not one for the user.
            return earlier.Violation - now.Violation > 1e-6 * now.Violation
                ? StillImproving("The violation was still falling in the last fifth of the run.")
                : new Check(Tone.Neutral, "Stopped improving", $"A feasible point may exist all the same. {HowToCheck}");
        }

        // A front keeps shifting slightly, so it gets a looser tolerance.
        var isFront = result.Best is null;
        var best = now.Objective;
        var first = history.First(entry => entry.Standing.IsFeasible).Standing.Objective;
        var travel = evidence.Arrivals.Select(arrival => arrival.From).Append(first).Max(from => Math.Abs(from - best));
        var negligible = isFront ? 1e-3 * Math.Abs(best) : Negligible(best, travel);

        // A value that tends to zero never stops shrinking relative to itself, and no amount is small in every unit.
        // So searches also agree if they ended at the best point, and then their values show what difference is negligible.
        bool EndedAtBest(Arrival arrival) =>
            Spots.AreClose(arrival.Spot, evidence.BestSpot) && arrival.To - best <= 1e-8 * travel;

        var agreeing = Array.FindAll(evidence.Arrivals, arrival => arrival.To - best <= negligible || EndedAtBest(arrival));
        var lateGain = earlier.Objective - best;
        if (lateGain > agreeing.Select(arrival => arrival.To - best).Append(negligible).Max())
        {
            var figure = isFront ? "hypervolume" : "objective";
            return StillImproving($"The {figure} improved by {Figures.Number(lateGain, 2)} in the last fifth or so of the run.");
        }

        var count = agreeing.Length;
        return count >= LeastAgreeing
            ? new Check(Tone.Good, "Settled", $"At least {count} independent searches reached this value, and none beat it.")
            : new Check(Tone.Neutral, "Stopped improving, but unconfirmed", $"Too few independent searches agree. {HowToCheck}");
    }

    private static Check StillImproving(string sign) =>
        new(Tone.Doubtful, "Still improving", $"{sign} A larger budget may do better.");

    /// <summary>The difference up to which two values of an objective count as the same.</summary>
    /// <param name="best">The best value.</param>
    /// <param name="travel">How far from that the searches set out.</param>
    private static double Negligible(double best, double travel)
    {
        // A large constant in the objective must not make all values look alike.
        var relative = Math.Min(1e-6 * Math.Abs(best), 1e-4 * travel);
        var rounding = 1e-13 * Math.Abs(best);
        return Math.Max(relative, rounding);
    }
}
