using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Hosting;

/// <summary>
/// Real silos suffer one fault after another. Each job has no end until the faults are over; it is then given one, a little
/// ahead, and must match an undisturbed local run of that length.
/// </summary>
[Collection(PostgresFixture.Name)]
public sealed class RecoveryTests(PostgresFixture postgres) : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_job_and_its_watcher_come_through_every_kind_of_fault()
    {
        var server = await postgres.Server();
        await using var cluster = await postgres.NewCluster();
        var file = folder.Write("valley.yaml", EndlessJobs.Islands);
        await cluster.AddSilos(2);
        var job = await cluster.Submit(file);
        var watcher = cluster.Start("watch", job.Id, "--json");
        await job.AdvancesOn(cluster.Silos);

        await Grow(cluster, job);
        (await job.Worker()).Process.Kill();
        await job.AdvancesOn(cluster.Silos);

        await Grow(cluster, job);
        (await job.Coordinator()).Process.Kill();
        await job.AdvancesOn(cluster.Silos);

        await Grow(cluster, job);
        await FreezeUntilDeclaredDeadThenThaw(cluster, job, await job.Coordinator());

        await server.Stop();
        await Wait.Until("a checkpoint to fail", async () => (await job.Status()).WaitReason is not null);
        await server.Start();
        await job.AdvancesOn(cluster.Silos);

        Array.ForEach(cluster.Silos, silo => silo.Process.Kill());
        await job.AdvancesOn(await cluster.AddSilos(3));

        await HandOver(cluster, job, await job.Coordinator());

        await cluster.Run("pause", job.Id);
        Assert.Equal(130, await watcher.Exit());
        Assert.Equal(JobStatus.Paused, JobResult.FromJson(watcher.Output).Status);
        await FinishAndCompare(cluster, job, file);
        Assert.DoesNotContain(ThrowawayPostgres.Password, cluster.Transcript);
    }

    [Fact]
    public async Task A_master_and_its_slaves_survive_the_loss_of_either()
    {
        await using var cluster = await postgres.NewCluster();
        var file = folder.Write("swarms.yaml", EndlessJobs.Swarms);
        await cluster.AddSilos(3);
        var job = await cluster.Submit(file);
        string MastersSilo(JobResult result) => result.Islands.Single(island => island.Kind == "master").Silo;

        var placed = await job.AdvancesOn(cluster.Silos);
        cluster.Silos.First(silo => silo.Address != MastersSilo(placed)).Process.Kill();
        placed = await job.AdvancesOn(cluster.Silos);
        cluster.Silos.Single(silo => silo.Address == MastersSilo(placed)).Process.Kill();
        await job.AdvancesOn(cluster.Silos);

        await cluster.Run("pause", job.Id);
        await FinishAndCompare(cluster, job, file);
    }

    private static async Task Grow(LocalCluster cluster, ClusterJob job)
    {
        await cluster.AddSilo();
        await job.AdvancesOn(cluster.Silos);
    }

    private static async Task FreezeUntilDeclaredDeadThenThaw(LocalCluster cluster, ClusterJob job, SiloProcess frozen)
    {
        frozen.Process.Signal("STOP");
        await job.AdvancesOn([.. cluster.Silos.Except([frozen])]);
        frozen.Process.Signal("CONT");

        Assert.Equal(3, await frozen.Process.Exit());
        Assert.Contains("error: This silo is out of the cluster", frozen.Process.Errors);
        await job.AdvancesOn(cluster.Silos);
    }

    private static async Task HandOver(LocalCluster cluster, ClusterJob job, SiloProcess leaving)
    {
        var recoveries = (await job.Status()).Recoveries;
        leaving.Process.Signal("TERM");

        Assert.Equal(0, await leaving.Process.Exit());
        await job.AdvancesOn(cluster.Silos);
        Assert.Equal(recoveries, (await job.Status()).Recoveries);
    }

    private async Task FinishAndCompare(LocalCluster cluster, ClusterJob job, string file)
    {
        var paused = (await job.Status()).ReadResult();
        var end = $"stop.generations={paused.Generations + 1000}";

        var disturbed = JobResult.FromJson(await cluster.Run("resume", job.Id, "--set", end, "--wait", "--json"));
        var local = JobResult.FromJson(
            await ConsoleProcess.Run("run", file, "--set", end, "--threads", "1", "--out", folder.PathOf("local"), "--json"));

        Assert.Equal(local.Fingerprint, disturbed.Fingerprint);
        Assert.Equal(
            local.Islands.Select(island => island with { Silo = null }),
            disturbed.Islands.Select(island => island with { Silo = null }));

        // A search that had settled before the faults would match whatever they did to it.
        Assert.NotEqual(paused.Islands.Select(island => island.Best), disturbed.Islands.Select(island => island.Best));
    }
}
