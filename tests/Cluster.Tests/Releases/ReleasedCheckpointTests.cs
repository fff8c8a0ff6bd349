using Microsoft.Extensions.DependencyInjection;
using OptCluster.Algorithms;
using OptCluster.Grains;
using OptCluster.Grains.Coordinator;
using OptCluster.Grains.Islands;
using OptCluster.Grains.Storage;
using OptCluster.Model;
using OptCluster.Search;
using OptCluster.Silo;
using OptCluster.Silo.Storage;
using OptCluster.Tests.Support.Processes;
using Orleans.Serialization;

namespace OptCluster.Tests.Releases;

/// <summary>One database holds a checkpoint of each of the <see cref="SampleJobs"/>, and a text file lists them.</summary>
public sealed class ReleasedCheckpointTests
{
    private const string List = "jobs.txt";

    [Theory, MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public async Task Every_algorithm_gives_its_stored_answer_again_and_goes_on(string version)
    {
        using var folder = new TemporaryFolder();
        var release = new Release(version);
        await release.Unpack("algorithms", folder.Root, Store);
        await using var silo = await EmbeddedSilo.Start(folder.Root, threads: 1, slots: 1, CancellationToken.None);
        var jobs = new JobClient(silo.Client) { Patience = Wait.Limit };

        var stored = await Task.WhenAll((await jobs.Jobs()).Select(job => jobs.Status(job.Id)));

        Assert.Equal(File.ReadAllLines(folder.PathOf(List)), stored.Select(Line));
        await Assert.AllAsync(stored, async view =>
        {
            // A limit that changes nothing has the result built afresh from the ledger.
            var rebuilt = await Extend(jobs, view.Id, "stop.generations=1e9");
            Kept.AssertResult(view.ResultJson, rebuilt.ResultJson);
            Assert.Equal(Progress(view), Progress(rebuilt));

            var budget = 4 * view.Summary.Evaluations;
            var extended = await Extend(jobs, view.Id, $"stop.evaluations={budget}");
            Kept.AssertContinued(view.ReadResult(), extended.ReadResult(), budget);
        });

        // A best point survives even if every population is misread. Only the course of the search shows that none was.
        var continued = (await Task.WhenAll(stored.Select(view => jobs.Status(view.Id)))).Select(Line).ToArray();
        Assert.Equal(release.ReadLines("algorithms-continued.txt", continued), continued);
    }

    private static string Line(JobView view) => $"{view.Id} {view.Summary.Evaluations} {view.ReadResult().Fingerprint}";

    private static IEnumerable<(long, double, Fitness)> Progress(JobView view) =>
        view.History.Select(entry => (entry.Evaluations, entry.Seconds, entry.Standing));

    private static async Task<JobView> Extend(JobClient jobs, string id, string limit)
    {
        await jobs.Resume(id, [limit]);
        return await jobs.WaitForEnd(id).WaitAsync(Wait.Limit);
    }

    private static async Task Store(string folder)
    {
        await using var silo = await EmbeddedSilo.Start(folder, threads: 1, slots: 1, CancellationToken.None);
        var jobs = new JobClient(silo.Client) { Patience = Wait.Limit };
        List<JobView> views = [];
        foreach (var (name, source) in SampleJobs.All)
        {
            await jobs.Submit(name, source);
            views.Add(await jobs.WaitForEnd(name));
        }

        File.WriteAllLines(Path.Combine(folder, List), views.Select(Line));
        Assert.Empty(Catalogue.Entries.Select(entry => entry.Name).Except(views.Select(view => view.Summary.Algorithm)));
        AssertEveryKindIsStored(folder, silo.Services.GetRequiredService<Serializer>());
    }

    private static void AssertEveryKindIsStored(string folder, Serializer serializer)
    {
        var ledgers = Rows<JobRecord>(folder, "job", serializer)
            .Select(job => StateSerializer.Load<Ledger>(job.Checkpoint.Ledger));
        var islands = Rows<IslandSnapshots>(folder, "island", serializer)
            .Select(island => StateSerializer.Load<IslandState>(island.Newest.State));
        var stored = islands.SelectMany(island => island.States.Append<object>(island.Blueprint))
            .Concat(ledgers.SelectMany(ledger => ledger.CoordinationStates));

        Type[] bases = [typeof(AlgorithmState), typeof(IslandBlueprint)];
        Type[] missing = [.. bases.SelectMany(StoredTypes.KindsOf).Except(stored.Select(each => each.GetType()))];
        Assert.True(
            missing.Length == 0,
            $"Add to {nameof(SampleJobs)} a job that stores each of: {string.Join<Type>(", ", missing)}");
    }

    private static IEnumerable<T> Rows<T>(string folder, string stateName, Serializer serializer)
        where T : class
    {
        using var database = new SqliteDatabase(Path.Combine(folder, EmbeddedSilo.StateFile));
        using var command = database.CreateCommand($"SELECT payload FROM grain_state WHERE state_name = '{stateName}'");
        using var rows = command.ExecuteReader();
        while (rows.Read())
        {
            yield return serializer.Deserialize<Stored<T>>(rows.GetFieldValue<byte[]>(0)).Value;
        }
    }
}
