using OptCluster.Model;
using OptCluster.Search;
using static System.FormattableString;

namespace OptCluster.Jobs.Results;

/// <summary>
/// The warnings that a run has earned. They follow from the ledger alone, so the library, a local run and a cluster agree.
/// The console shows each message once, so one that is given while a job runs must hold no figure that keeps changing.
/// </summary>
internal static class RunWarnings
{
    public const string BudgetCode = "budget";
    public const string UnboundedCode = "unbounded";

    /// <summary>The budget to advise, as a multiple of what it took to find a feasible point.</summary>
    private const int AmpleBudget = 4;

    public static IEnumerable<JobWarning> Of(Job job, EpochLoop loop)
    {
        if (loop.StopReason is null)
        {
            return [];
        }

        JobWarning?[] warnings =
        [
            ConstraintResults.WarnOfLooseEquality(job.Problem, loop.Ledger.Best),
            Unbounded(job.Problem.Space, loop.Ledger.Best),
            LateFeasible(job, loop),
        ];
        return warnings.OfType<JobWarning>();
    }

    /// <summary>Leaves out the warnings about how a run ended, for a job that goes on.</summary>
    public static JobWarning[] BeforeTheEnd(IEnumerable<JobWarning> warnings) =>
        [.. warnings.Where(warning => warning.Code is not (BudgetCode or UnboundedCode or ConstraintResults.ToleranceCode))];

    /// <summary>
    /// A variable with an open bound has gone so far that there is no best point, or that rounding errors may have made
    /// one.
    /// </summary>
    private static JobWarning? Unbounded(SearchSpace space, Population best)
    {
        var open = space.Variables.Where(variable => variable.Magnitudes is not null).ToList();
        var runaways =
            from member in Enumerable.Range(0, open.Count == 0 ? 0 : best.Count)
            let values = space.Decode(best.GenesOf(member))
            from variable in open
            from element in Enumerable.Range(0, variable.Size)
            let value = values[variable.Offset + element]
            where variable.HasRunAway(element, value)
            select new JobWarning
            {
                Code = UnboundedCode,
                Message = Invariant($"{variable.NameOf(element)} ran to {value:g2}, far beyond its start. ")
                    + "Either nothing limits it, or rounding errors may look like gains out there. "
                    + $"Give it a {(value > 0 ? "max" : "min")}, or a start nearer to the answer that you expect.",
            };
        return runaways.FirstOrDefault();
    }

    /// <summary>The run spent longer on finding a feasible point than it had left for improving that.</summary>
    private static JobWarning? LateFeasible(Job job, EpochLoop loop)
    {
        var ledger = loop.Ledger;
        var hadObstacles = job.Problem.Constraints.Length > 0 || ledger.Failures > 0;
        if (ledger.FirstFeasible is not { } first
            || first - 1 <= ledger.Evaluations - first
            || !hadObstacles
            || LargerLimit(job.Stop, loop.StopReason, first) is not { } advice
            || Evidence.HasTriedEveryPoint(job, ledger))
        {
            return null;
        }

        return new JobWarning
        {
            Code = BudgetCode,
            Message = "the budget was too small to tell how good this answer is: "
                + Invariant($"the first feasible point came at evaluation {first:N0} of {ledger.Evaluations:N0}. ")
                + $"{advice}, or give a feasible point as problem.start.",
        };
    }

    /// <summary>Null unless one of the user's limits ended the run.</summary>
    private static string? LargerLimit(StopRules stop, StopReason? reason, long firstFeasible) => reason switch
    {
        StopReason.Evaluations => Raise("evaluations", firstFeasible),
        StopReason.Generations => Raise("generations", stop.Generations ?? 0),
        StopReason.Stall => Raise("stall", firstFeasible),
        StopReason.Time => Invariant($"Make stop.time {AmpleBudget} times as long"),
        _ => null,
    };

    private static string Raise(string rule, long spent) =>
        Invariant($"Raise stop.{rule} to {RoundUp(AmpleBudget * spent)} or more");

    /// <summary>To one significant digit, and at least to ten.</summary>
    private static long RoundUp(long count)
    {
        var unit = 10L;
        while (10 * unit < count)
        {
            unit *= 10;
        }

        return Math.Max(1, (count + unit - 1) / unit) * unit;
    }
}
