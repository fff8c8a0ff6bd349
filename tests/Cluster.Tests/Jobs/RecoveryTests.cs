using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection;
using OptCluster.Grains;
using OptCluster.Grains.Coordinator;
using OptCluster.Model;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Jobs;

public sealed class RecoveryTests
{
    [Fact]
    public async Task A_job_goes_on_unwatched_after_more_losses_than_would_fail_a_job_that_made_no_progress()
    {
        await using var cluster = await MemoryCluster.Start(2);
        var id = await cluster.Submit(Samples.Short("stop.evaluations=1e15"));

        for (var loss = 0; loss <= Probation.StrikesToFail; loss++)
        {
            await cluster.AddSilo();
            await Commits(cluster, id);
            await cluster.Kill(await cluster.CoordinatorOf(id));
            await Commits(cluster, id);
        }

        var view = await cluster.Client.Status(id);
        Assert.Equal(JobStatus.Running, view.Status);
        Assert.InRange(view.Recoveries, Probation.StrikesToFail, int.MaxValue);
    }

    [Fact]
    public async Task A_job_outlives_every_silo_and_then_the_database()
    {
        await using var cluster = await MemoryCluster.Start(2, _ => Samples.EveryEpoch);
        var brake = new Brake(cluster.Storage);
        var id = await cluster.Submit(Samples.Short());
        await brake.Catch(id);

        await Task.WhenAll(cluster.Silos.Select(cluster.Kill));
        brake.Release();
        var (isDown, refusals) = (true, 0);
        cluster.Storage.Around = (step, _, operation) =>
            isDown && step.StartsWith("write", StringComparison.Ordinal) && Interlocked.Increment(ref refusals) > 0
                ? throw new IOException("down")
                : operation();
        await cluster.AddSilo();
        await Wait.Until("the job to wake by itself and keep trying", () => refusals >= 10);
        Assert.Equal("down", (await cluster.Client.Status(id)).WaitReason);
        isDown = false;

        Assert.Equal(await Samples.Fingerprint(Samples.Short()), (await cluster.Finish(id)).Fingerprint);
        Assert.Equal(1, (await cluster.Client.Status(id)).Recoveries);
    }

    [Fact]
    public async Task A_job_that_crashes_silos_fails_and_its_neighbours_go_on()
    {
        var victims = Channel.CreateUnbounded<SiloAddress>();
        await using var cluster = await MemoryCluster.Start(
            1,
            _ => MemoryCluster.Brisk with { CalmPeriod = TimeSpan.FromSeconds(2) },
            silo => silo.Services.AddSingleton<IJobHooks>(
                services => new Poison(services.GetRequiredService<ILocalSiloDetails>(), victims.Writer)));

        // It never reaches a checkpoint, so only probation can tell it from the guilty job.
        var innocent = await cluster.Submit(Samples.Endless());
        var guilty = await cluster.Submit(Samples.Short("name=poison"));
        for (var crash = 0; crash < Probation.StrikesToFail; crash++)
        {
            var silo = cluster.Silos.Single();
            while (!silo.SiloAddress.Equals(await victims.Reader.ReadAsync().AsTask().WaitAsync(Wait.Limit)))
            {
            }

            await cluster.Kill(silo);
            await cluster.AddSilo();
        }

        var result = await cluster.Finish(guilty);
        Assert.Equal(JobStatus.Failed, result.Status);
        Assert.Contains("crashed 5 times in a row", result.Error);
        await cluster.Until(
            innocent,
            "the innocent job to run",
            view => view is { Status: JobStatus.Running, WaitReason: null, Summary.Evaluations: > 0 });
    }

    [Fact]
    public async Task A_local_run_whose_disk_is_full_says_so_and_goes_on_once_it_is_not()
    {
        await using var cluster = await MemoryCluster.Start(
            1, _ => Samples.EveryEpoch with { IsEmbedded = true, RetryDelay = TimeSpan.FromMilliseconds(10) });
        var isFull = true;
        cluster.Storage.Around = (step, job, operation) =>
            isFull && step == "write island" && cluster.Storage.Writes[("job", job)] > 5
                ? throw new IOException("The disk is full.")
                : operation();

        var refusal = await Assert.ThrowsAsync<JobException>(async () =>
        {
            await cluster.Client.Submit("local", Samples.Short());
            await cluster.Finish("local");
        });
        isFull = false;
        await cluster.Client.Resume("local", []);

        Assert.Contains("The disk is full.", refusal.Message);
        Assert.Equal(await Samples.Fingerprint(Samples.Short()), (await cluster.Finish("local")).Fingerprint);
    }

    private static Task Commits(MemoryCluster cluster, string id)
    {
        var before = cluster.Storage.Writes.GetValueOrDefault(("job", id));
        return Wait.Until("checkpoints", () => cluster.Storage.Writes.GetValueOrDefault(("job", id)) > before + 10);
    }

    /// <summary>Has the test kill each silo on which the job named "poison" builds an island.</summary>
    private sealed class Poison(ILocalSiloDetails silo, ChannelWriter<SiloAddress> victims) : IJobHooks
    {
        public ScorerContext ExtendContext(ScorerContext context, JobTicket ticket, Job job) =>
            job.Name == "poison" && victims.TryWrite(silo.SiloAddress)
                ? throw new TimeoutException("The silo is dying.")
                : context;
    }
}
