using OptCluster.Grains;
using OptCluster.Grains.Coordinator;
using OptCluster.Grains.Evaluations;
using OptCluster.Silo.Storage;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Jobs;

/// <summary>
/// Jobs that never reach a checkpoint, and lose their silo each time after they have run for longer than the calm period.
/// </summary>
public sealed class LateCrashTests
{
    // A job is reviewed every half second.
    private const double SecondsToCrash = 0.7;

    private static readonly GrainOptions Options =
        MemoryCluster.Brisk with { CalmPeriod = TimeSpan.FromSeconds(0.4), Slots = 1, AllowCode = true };

    [Fact]
    public async Task A_job_that_stores_nothing_between_its_crashes_fails()
    {
        await using var cluster = await MemoryCluster.Start(1, _ => Options);
        var id = await cluster.Submit(Samples.Endless());

        var crashes = 0;
        while ((await RunsLong(cluster, id)).Status == JobStatus.Running)
        {
            // Six are enough unless the machine stalls, and so lets one run last twice as long as the others.
            Assert.InRange(++crashes, 1, 5 * Probation.StrikesToFail);
            await Crash(cluster);
        }

        Assert.Contains("crashed 5 times in a row", (await cluster.Finish(id)).Error);
    }

    [Fact]
    public async Task A_program_whose_journal_grows_between_the_crashes_goes_on()
    {
        using var program = new ShellProgram("next; sleep 0.05; echo $x", "cache: false", evaluations: 1_000_000);
        using var database = new SqliteDatabase(program.Folder.PathOf("state.db"));
        await database.Prepare(CancellationToken.None);
        await using var cluster = await MemoryCluster.Start(1, _ => Options, silo => silo.AddPrograms(database));
        var id = await cluster.Submit(program.Load("algorithm.interval=1000000").Source);
        var journal = new SqlJournal(database, id);

        for (var crash = 0; crash < Probation.StrikesToFail + 2; crash++)
        {
            var before = await journal.Count();
            Assert.Equal(JobStatus.Running, (await RunsLong(cluster, id)).Status);
            await Wait.For("the journal to grow", journal.Count, count => count > before);
            await Crash(cluster);
        }

        var view = await RunsLong(cluster, id);
        Assert.Equal((JobStatus.Running, 0), (view.Status, view.Epochs));
    }

    private static Task<JobView> RunsLong(MemoryCluster cluster, string id) =>
        cluster.Until(
            id, "a calm period to pass", view => view.Status != JobStatus.Running || view.Summary.Seconds >= SecondsToCrash);

    private static async Task Crash(MemoryCluster cluster)
    {
        await cluster.Kill(cluster.Silos.Single());
        await cluster.AddSilo();
    }
}
