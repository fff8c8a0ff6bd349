using Microsoft.Extensions.DependencyInjection;
using OptCluster.Grains;
using OptCluster.Grains.Evaluations;
using OptCluster.Grains.Silos;
using OptCluster.Programs;
using OptCluster.Running.Studies;
using OptCluster.Silo.Storage;
using OptCluster.Tests.Jobs;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Programs;

public sealed class AllowCodeTests
{
    /// <summary>Queues and studies choose only silos that allow code, so the test asks the other silo in their place.</summary>
    [Fact]
    public async Task A_silo_that_does_not_allow_code_runs_none_even_when_it_is_asked_to()
    {
        using var program = new ShellProgram("next; echo $x");
        using var database = new SqliteDatabase(program.Folder.PathOf("state.db"));
        await database.Prepare(CancellationToken.None);
        await using var cluster = await MemoryCluster.Start(
            1, silo => MemoryCluster.Brisk with { Slots = 1, AllowCode = silo > 0 }, silo => silo.AddPrograms(database));
        var strict = cluster.Silos.Single();
        var address = strict.SiloAddress.ToParsableString();
        await cluster.AddSilo();
        var source = program.Load().Source;
        await cluster.Grains.JobSource("job").Put(source);
        await cluster.Grains.GetGrain<IStudyGrain>("study").Start(new StudyDesign(source, 2, [], Advises: false), []);

        await cluster.Grains.GetGrain<IWorkerGrain>(address).Wake(new JobTicket("job", 1, new JobRevision(Guid.NewGuid(), [])));
        Assert.False(strict.ServiceProvider.GetRequiredService<Worker>().TryWake("job"));
        Assert.Empty(strict.ServiceProvider.GetRequiredService<LocalSilo>().Held);

        var trials = cluster.Grains.GetGrain<ITrialGrain>(address);
        var refusal = await Assert.ThrowsAsync<JobException>(
            () => Wait.For("the trial to end", () => trials.Work("study", [0]), finished => finished.Length > 0));
        Assert.Equal(JobError.Refused, refusal.Error);
        Assert.Empty(program.Calls);
    }
}
