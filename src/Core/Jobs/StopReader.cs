using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Jobs;

/// <summary>Reads <c>stop</c>, and supplies the budget where no rule is sure to end the job.</summary>
internal static class StopReader
{
    // Far beyond any real run, and it leaves room to count evaluations in parts.
    private const long MostCount = 1_000_000_000_000_000;

    public static StopRules Read(Section? stop, Problem problem, Edition edition)
    {
        var rules = stop is null ? new StopRules() : Read(stop);

        // A target may never be reached, so it does not count.
        var hasLimit = (rules with { Target = null }) != new StopRules();
        return hasLimit ? rules : rules with { Evaluations = DefaultBudget(problem, edition) };
    }

    public static StopRules Read(Section stop)
    {
        var rules = new StopRules(
            stop.OptionalCount("evaluations", 1, MostCount),
            stop.OptionalCount("generations", 0, MostCount),
            stop.OptionalNumber("target"),
            stop.OptionalDuration("time"),
            stop.OptionalCount("stall", 1, MostCount));
        stop.RefuseUnknownKeys();
        return rules;
    }

    private static long DefaultBudget(Problem problem, Edition edition) =>
        problem.IsExpensive ? edition.ProgramBudget
        : (problem.Traits & (ProblemTraits.Tour | ProblemTraits.Transport)) != ProblemTraits.None ? 100_000
        : Math.Clamp(10_000L * problem.Space.Dimensions, 100_000, 2_000_000);
}
