using System.Collections.Concurrent;
using OptCluster.Grains.Evaluations;
using OptCluster.Silo.Storage;
using OptCluster.Tests.Jobs;

namespace OptCluster.Tests.Programs;

public sealed class CheckpointJournalTests
{
    [Fact]
    public async Task The_journal_has_every_call_before_an_island_stores_its_state()
    {
        using var program = new ShellProgram("while next; do echo $x; done", "mode: stream, cache: false", evaluations: 100);
        using var database = new SqliteDatabase(program.Folder.PathOf("state.db"));
        await database.Prepare(CancellationToken.None);
        await using var cluster = await MemoryCluster.Start(
            1, _ => Samples.EveryEpoch with { Slots = 1, AllowCode = true }, silo => silo.AddPrograms(database));
        ConcurrentQueue<(long Calls, long Journaled)> atEachStore = [];
        cluster.Storage.Around = async (step, job, operation) =>
        {
            if (step == "write island")
            {
                atEachStore.Enqueue((program.Calls.Length, await new SqlJournal(database, job).Count()));
            }

            await operation();
        };

        await cluster.Finish(await cluster.Submit(program.Load("algorithm.interval=1").Source));

        Assert.InRange(atEachStore.Count, 10, int.MaxValue);
        Assert.All(atEachStore, counts => Assert.Equal(counts.Calls, counts.Journaled));
    }
}
