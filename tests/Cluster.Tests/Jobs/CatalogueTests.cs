using System.Text.Json;
using OptCluster.Algorithms;
using OptCluster.Input;
using OptCluster.Jobs;
using OptCluster.Running;

namespace OptCluster.Tests.Jobs;

/// <summary>An algorithm joins these tests by being in the catalogue. All run at once, so that one killed silo serves them all.</summary>
public sealed class CatalogueTests
{
    private const int Epochs = 8;

    private static readonly Dictionary<string, string> Problems = new()
    {
        ["numbers"] = """
            variables: {x: {min: -5, max: 5, size: 8}, n: {type: integer, min: 0, max: 9}}
            minimize: sum(x^2 + 10 - 10*cos(2*pi*x)) + (n - 2.6)^2
            constraints: ["x[0] + x[1] >= 0.5"]
            """,
        ["front"] = "builtin: zdt1\ndimensions: 8",
        ["order"] = "variables: {order: {type: permutation, size: 30}}\nminimize: sum(sin(order * range(1, 31)))",
        ["tour"] = "tsplib: cities.tsp",
        ["transport"] = "transport: depots.json",
    };

    [Fact]
    public async Task Every_algorithm_gives_the_in_process_answer_on_several_silos_and_when_one_is_killed()
    {
        var cases = await Task.WhenAll(Cases().Select(async each => (each.Name, Source: await Shorten(each.Source))));
        await using var cluster = await MemoryCluster.Start(3, silo => Samples.EveryEpoch with { ShortOrder = TimeSpan.FromSeconds(silo % 2) });
        var expected = await Task.WhenAll(cases.Select(each => Task.Run(async () => $"{each.Name} {await Samples.Fingerprint(each.Source)}")));

        Assert.Equal(expected, await Answers(cluster, await SubmitAll(cluster, cases, "calm"), cases));

        var brake = new Brake(cluster.Storage);
        var ids = await SubmitAll(cluster, cases, "killed");
        await Task.WhenAll(ids.Select(id => cluster.Until(id, "a second checkpoint", view => brake.Holds(id) || view.Status != JobStatus.Running)));
        await cluster.Kill(cluster.Silos[^1]);
        brake.Release();

        Assert.Equal(expected, await Answers(cluster, ids, cases));
        var recovered = (await Task.WhenAll(ids.Select(id => cluster.Client.Status(id)))).Count(view => view.Recoveries > 0);
        Assert.InRange(recovered, cases.Length / 2, cases.Length);
    }

    private static (string Name, JobSource Source)[] Cases()
    {
        using var folder = new TemporaryFolder();
        WriteInstances(folder);

        JobSource Write(string problem, string algorithm) =>
            TestJobs.ReadIn(folder.Root, $"problem:\n  {problem.ReplaceLineEndings("\n  ")}\nalgorithm: {algorithm}\nstop: {{evaluations: 21000}}").Source;

        var read = Problems.ToDictionary(problem => problem.Key, problem => JobReader.Read(Write(problem.Value, Catalogue.DefaultName)).Problem);
        Assert.All(Catalogue.Entries, entry => Assert.Contains(read.Values, entry.CanSolve));
        return
        [
            .. from entry in Catalogue.Entries
               from problem in Problems
               where entry.CanSolve(read[problem.Key])
               select ($"{entry.Name}-{problem.Key}", Write(problem.Value, entry.Name)),
        ];
    }

    /// <summary>Epochs differ a thousandfold in length, so the job is cut to the evaluations of its first few.</summary>
    private static async Task<JobSource> Shorten(JobSource source)
    {
        var run = new InProcessRun(JobReader.Read(source));
        while (run.Loop.Ledger.Epoch < Epochs && await run.Advance())
        {
        }

        return source with { Extensions = [$"stop.evaluations={run.Loop.Ledger.Evaluations - 1}"] };
    }

    private static void WriteInstances(TemporaryFolder folder)
    {
        var sites = Enumerable.Range(1, 40).Select(site => (Number: site, X: site * 7919 % 1009, Y: site * site * 31 % 997)).ToArray();
        var cities = string.Concat(sites.Select(site => $"{site.Number} {site.X} {site.Y}\n"));
        folder.Write("cities.tsp", $"TYPE: TSP\nDIMENSION: {sites.Length}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{cities}");
        folder.Write("depots.json", JsonSerializer.Serialize(new
        {
            suppliers = sites[..4].Select(site =>
                new { x = site.X, y = site.Y, stock = 90, capacity = 8, speed = 10 * site.Number, tripCost = 5, distanceCost = site.Number, handlingTime = 1 }),
            customers = sites[4..10].Select(site => new { x = site.X, y = site.Y, demand = 5 * site.Number }),
        }));
    }

    private static Task<string[]> SubmitAll(MemoryCluster cluster, (string Name, JobSource Source)[] cases, string round) =>
        Task.WhenAll(cases.Select(each => cluster.Submit(each.Source, $"{round}-{each.Name}")));

    private static async Task<string[]> Answers(MemoryCluster cluster, string[] ids, (string Name, JobSource Source)[] cases) =>
        [.. (await Task.WhenAll(ids.Select(cluster.Finish))).Zip(cases, (result, each) => $"{each.Name} {result.Error ?? result.Fingerprint}")];
}
