namespace OptCluster.Running.Studies;

/// <summary>
/// S(t), the probability that a search needs at least t generations, by Kaplan and Meier's estimate. A trial that never succeeded
/// counts as needing more than it ran.
/// </summary>
internal sealed class SurvivalCurve
{
    private readonly long[] passages;
    private readonly double[] remaining;

    public SurvivalCurve(IReadOnlyList<(long Generations, bool Succeeded)> trials)
    {
        Limit = trials.Max(trial => trial.Generations);
        List<(long Passage, double Remaining)> steps = [];
        var atRisk = trials.Count;
        var survival = 1.0;
        foreach (var ending in trials.GroupBy(trial => trial.Generations).OrderBy(group => group.Key))
        {
            var successes = ending.Count(trial => trial.Succeeded);
            if (successes > 0)
            {
                survival *= (double)(atRisk - successes) / atRisk;
                steps.Add((ending.Key, survival));
            }

            atRisk -= ending.Count();
        }

        passages = [.. steps.Select(step => step.Passage)];
        remaining = [.. steps.Select(step => step.Remaining)];
    }

    /// <summary>The most generations that any trial ran: beyond them nothing is known.</summary>
    public long Limit { get; }

    /// <summary>The generations in which some trial succeeded, in order.</summary>
    public IReadOnlyList<long> Passages => passages;

    public double AtLeast(long generations)
    {
        var found = Array.BinarySearch(passages, generations);
        var earlier = found >= 0 ? found : ~found;
        return earlier == 0 ? 1 : remaining[earlier - 1];
    }
}
