using System.Collections.Concurrent;
using OptCluster.Grains;
using OptCluster.Grains.Studies;
using OptCluster.Input;
using OptCluster.Running.Studies;
using OptCluster.Tests.Jobs;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Studies;

public sealed class StudyGrainTests
{
    private static readonly JobSource Source =
        new("job.yaml", "{seed: 5, problem: {builtin: rastrigin, dimensions: 10}, algorithm: de, stop: {evaluations: 20000}}");

    [Fact]
    public async Task A_study_survives_the_loss_of_every_silo_that_it_started_on()
    {
        var study = Study.Read(new StudyDesign(Source, 600, [Sweep.Parse("algorithm.islands=1,2")], Advises: false));
        await using var cluster = await MemoryCluster.Start(2);
        var first = cluster.Silos;
        var grain = cluster.Grains.GetGrain<IStudyGrain>("lossy");
        await grain.Start(study.Design, [.. Enumerable.Range(0, study.TrialCount)]);
        var early = await Wait.For("a stored trial", () => grain.Collect(0), finished => finished.Trials.Length > 0);

        await cluster.AddSilo();
        await Task.WhenAll(first.Select(cluster.Kill));
        ConcurrentQueue<Trial> collected = [];
        await cluster.Client.RunStudy("lossy", study.Design, [], collected.Enqueue).WaitAsync(Wait.Limit);

        Assert.Equal(early.Trials.Select(trial => trial.Index), collected.Take(early.Trials.Length).Select(trial => trial.Index));
        Assert.Equal(Enumerable.Range(0, study.TrialCount), collected.Select(trial => trial.Index).Order());
        foreach (var trial in collected.Where(trial => trial.Index % 40 == 0))
        {
            Assert.Equal((await study.Run(trial.Index, worker: null, CancellationToken.None)).Fingerprint, trial.Fingerprint);
        }

        await cluster.Client.DeleteStudy("lossy");
        await Assert.ThrowsAsync<JobException>(() => cluster.Grains.GetGrain<IStudyGrain>("lossy").Collect(0));
        Assert.Empty(cluster.Storage.RowsOf("lossy"));
    }

    [Fact]
    public async Task A_silo_that_leaves_in_good_order_is_not_counted_as_lost()
    {
        await using var cluster = await MemoryCluster.Start(1);
        var design = new StudyDesign(Samples.Endless("seed=1"), 2, [], Advises: false);
        await cluster.Grains.GetGrain<IStudyGrain>("long").Start(design, []);
        var leaver = await cluster.AddSilo();
        await cluster.Grains.GetGrain<ITrialGrain>(leaver.SiloAddress.ToParsableString()).Work("long", [0]);
        var scheduler = new TrialScheduler("long", [0], cluster.Grains);
        scheduler.AddSilos((await cluster.Client.Silos()).Where(silo => silo.Silo.Equals(leaver.SiloAddress)));

        await cluster.Stop(leaver);

        var news = scheduler.TakeProgress([cluster.Silos[0].SiloAddress]);
        Assert.Equal((0, null), (news.LostSilos, news.Error));
        Assert.False(scheduler.Ended.IsCompleted);
    }

    [Fact]
    public async Task A_silo_checks_a_study_for_itself()
    {
        await using var cluster = await MemoryCluster.Start(1);
        var design = new StudyDesign(Source, 2, [Sweep.Parse("algorithm=de,nonsense")], Advises: false);

        var refusal = await Assert.ThrowsAsync<JobException>(() => cluster.Client.RunStudy("bad", design, [0, 1], _ => { }));

        Assert.Equal(JobError.Refused, refusal.Error);
        Assert.Contains("nonsense", refusal.Message);
    }
}
