using OptCluster.Jobs.Results;
using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Grains.Coordinator;

/// <summary>
/// What a view is made from, copied out of the ledger so that the loop need not wait while it is turned into JSON.
/// </summary>
internal sealed record JobSnapshot(
    Job Job,
    JobResult Result,
    HistoryEntry[] History,
    Fitness Standing,
    long Epochs,
    long ImprovedAt,
    Evidence Evidence)
{
    public static JobSnapshot Of(Job job, EpochLoop loop, string id)
    {
        var result = ResultBuilder.Build(job, loop, id);
        var ledger = loop.Ledger;
        var evidence = Evidence.Of(job, ledger);
        return new JobSnapshot(job, result, [.. loop.History()], ledger.Standing, ledger.Epoch, ledger.ImprovedAt, evidence);
    }

    /// <summary>Adds the silo of each island, and the versions of the silos that the job has met.</summary>
    public JobSnapshot WithSilos(Func<int, string?> siloOf, string[] versions)
    {
        var islands = Result.Islands.Select(island => island with { Silo = siloOf(island.Index) });
        return this with { Result = Result with { Islands = [.. islands], Versions = versions } };
    }

    public JobSnapshot AsRunning() => this with { Result = ResultBuilder.WithStatus(Result, JobStatus.Running) };

    /// <summary>Adds what the islands have done in the epoch under way.</summary>
    public JobSnapshot WithProgress(IslandProgress[] progress, Ledger ledger, TimeSpan underWay)
    {
        var keeper = Job.Algorithm.KeepBest(Job.Problem, ledger.Best.Clone());
        var islands = Result.Islands.ToArray();
        foreach (var (island, _, order) in progress)
        {
            islands[island] = islands[island] with { Evaluations = islands[island].Evaluations + order.Evaluations };
            if (order.Best is { } best)
            {
                keeper.Offer(best, 0, best.Count);
            }
        }

        var result = Result with
        {
            Evaluations = Result.Evaluations + progress.Sum(island => island.Progress.Evaluations),
            FailedEvaluations = Result.FailedEvaluations + progress.Sum(island => island.Progress.Failures),
            Seconds = Result.Seconds + underWay.TotalSeconds,
            Islands = islands,
        };

        // A front is measured against a reference point that only the loop sets, so its standing waits for the epoch's end.
        var standing = Job.Problem.Objectives.Length == 1 ? keeper.Standing : Standing;
        return this with { Result = ResultBuilder.WithBest(result, Job.Problem, keeper.Members), Standing = standing };
    }

    public JobView ToView(JobSummary earlier)
    {
        var summary = earlier with
        {
            Status = Result.Status,
            Evaluations = Result.Evaluations,
            Seconds = Result.Seconds,
            Best = Standing.IsFailed ? null : Job.Spec.Orient(Standing.Objective),
            IsFeasible = Standing.IsFeasible,
        };
        return new JobView(summary, Result.ToJson(), History)
        {
            IsMaximized = Job.Spec.Orient(1) < 0,
            Stops = [.. Stops()],
            Target = Job.Stop.Target,
            Epochs = Epochs,
            Evidence = Evidence,
        };
    }

    private IEnumerable<StopProgress> Stops()
    {
        (StopReason Rule, double Spent, double? Limit)[] rules =
        [
            (StopReason.Evaluations, Result.Evaluations, Job.Stop.Evaluations),
            (StopReason.Generations, Result.Generations, Job.Stop.Generations),
            (StopReason.Time, Result.Seconds, Job.Stop.Time?.TotalSeconds),
            (StopReason.Stall, Result.Evaluations - ImprovedAt, Job.Stop.Stall),
        ];
        foreach (var rule in rules)
        {
            if (rule.Limit is { } limit)
            {
                yield return new StopProgress(rule.Rule, rule.Spent, limit);
            }
        }
    }
}
