using OptCluster.Jobs.Results;
using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Tests;

/// <summary>Drives a job on the calling thread, and lets a test look into its islands and choose what is rebuilt.</summary>
internal sealed class OpenRun(Job job)
{
    private readonly SortedDictionary<int, IslandHost> hosts = [];
    private EpochLoop loop = EpochLoop.Start(job.Spec);

    public Ledger Ledger => loop.Ledger;

    /// <summary>Every report so far, by epoch and then by island.</summary>
    public List<Report> Reports { get; } = [];

    /// <summary>The time that the loop is told each epoch took.</summary>
    public TimeSpan EpochDuration { get; init; }

    public async Task<JobResult> Finish()
    {
        while (loop.Plan() is { Count: > 0 } assignments)
        {
            List<Report> reports = [];
            foreach (var assignment in assignments)
            {
                if (assignment.Blueprint is { } blueprint)
                {
                    hosts.Add(assignment.Island, IslandHost.Create(job.Spec, blueprint, new ScorerContext(assignment.Island)));
                }

                reports.Add(await hosts[assignment.Island].Run(assignment, pool: null, CancellationToken.None));
            }

            loop.CompleteEpoch([.. reports], EpochDuration);
            Reports.AddRange(reports);
        }

        return ResultBuilder.Build(job, loop, job.Name);
    }

    /// <summary>Gives the loop another job's stop rules. The islands stay in memory.</summary>
    public void Extend(Job extended)
    {
        job = extended;
        loop = EpochLoop.Restore(job.Spec, loop.Save());
    }

    public void RebuildIslands()
    {
        foreach (var (island, host) in hosts.ToArray())
        {
            hosts[island] = IslandHost.Restore(job.Spec, host.Save(), new ScorerContext(island));
        }
    }

    /// <summary>The members that an island has when it is built from its saved bytes.</summary>
    public Population SavedMembersOf(int island)
    {
        var saved = StateSerializer.Load<IslandState>(hosts[island].Save());
        return saved.Blueprint.Build(new AlgorithmContext(job.Problem, saved.Random, saved.States)).Members;
    }
}
