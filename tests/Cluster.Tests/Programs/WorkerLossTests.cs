using Microsoft.Extensions.DependencyInjection;
using OptCluster.Grains;
using OptCluster.Grains.Coordinator;
using OptCluster.Grains.Evaluations;
using OptCluster.Programs;
using OptCluster.Silo.Storage;
using OptCluster.Tests.Jobs;
using OptCluster.Tests.Support.Processes;
using Orleans.TestingHost;

namespace OptCluster.Tests.Programs;

/// <summary>
/// The coordinator and the queue stand on a silo that runs no code. The test kills silos in the place of a plugin that ends
/// its process.
/// </summary>
public sealed class WorkerLossTests : IDisposable
{
    private const string Id = "job";

    private readonly ShellProgram program = new("""next; [ -e "$notes/go" ] || exec sleep 60; echo $x""");
    private readonly SqliteDatabase journal;

    public WorkerLossTests() => journal = new SqliteDatabase(program.Folder.PathOf("state.db"));

    [Fact]
    public async Task Code_that_crashes_its_silos_is_confined_to_one_and_fails()
    {
        await using var cluster = await StartSuspect();
        for (var strike = Probation.StrikesToSuspect; strike < Probation.StrikesToFail; strike++)
        {
            while (cluster.Silos.Length < 4)
            {
                await cluster.AddSilo();
            }

            await Wait.Until("an evaluation", () => program.Calls.Length > strike);
            await cluster.Kill(Assert.Single(cluster.Silos, Evaluates));
        }

        var result = await cluster.Finish(Id);
        Assert.Equal(JobStatus.Failed, result.Status);
        Assert.Contains("crashed 5 times in a row", result.Error);
        Assert.Equal(Probation.StrikesToFail, program.Calls.Length);
    }

    [Fact]
    public async Task A_program_that_was_not_to_blame_goes_on_to_the_same_answer()
    {
        await using var cluster = await StartSuspect();
        program.Folder.Write("go", "");
        await cluster.AddSilo();

        var result = await cluster.Finish(Id);
        Assert.Equal((await program.Run(2, "algorithm.islands=1")).Fingerprint, result.Fingerprint);
    }

    public void Dispose()
    {
        journal.Dispose();
        program.Dispose();
    }

    private static bool Evaluates(InProcessSiloHandle silo) => silo.ServiceProvider.GetRequiredService<Worker>().TryWake(Id);

    /// <summary>Leaves the job waiting, after it has twice lost the only silo that runs code.</summary>
    private async Task<MemoryCluster> StartSuspect()
    {
        await journal.Prepare(CancellationToken.None);
        var cluster = await MemoryCluster.Start(
            1,
            silo => MemoryCluster.Brisk with { Threads = silo == 0 ? 8 : 1, Slots = 1, AllowCode = silo > 0 },
            silo => silo.AddPrograms(journal));
        await cluster.Grains.Queue(Id).Flush();
        await Assert.ThrowsAsync<JobException>(() => cluster.Client.Status(Id));
        for (var strike = 0; strike < Probation.StrikesToSuspect; strike++)
        {
            var victim = await cluster.AddSilo();
            await cluster.Client.Submit(Id, program.Load("algorithm.islands=1").Source);
            await Wait.Until("an evaluation", () => program.Calls.Length > strike);
            await cluster.Kill(victim);
            await cluster.Until(Id, "the reason for the wait", view => view.WaitReason?.Contains("--allow-code") == true);
        }

        return cluster;
    }
}
