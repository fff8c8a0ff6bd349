using System.Text.Json;
using OptCluster.Algorithms;
using OptCluster.Grains.Evaluations;
using OptCluster.Input;
using OptCluster.Jobs;
using OptCluster.Programs;
using OptCluster.Running;
using OptCluster.Silo.Storage;

namespace OptCluster.Tests.Jobs;

/// <summary>
/// An algorithm joins these tests by being in the catalogue. All run at once, so that one killed silo serves them all.
/// </summary>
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

    /// <summary>
    /// Changes to a job whose program gives back <c>x</c> as <c>y</c>, so that every score depends on its answer.
    /// </summary>
    private static readonly Dictionary<string, string[]> ProgramProblems = new()
    {
        ["numbers"] = ["problem.minimize=sum(y^2 - cos(9 * y))", "problem.constraints=['sum(y) >= 0.5']"],
        ["front"] = ["problem.minimize={a: 'sum(y^2)', b: 'sum((y - 1)^2)'}"],
        ["order"] = ["problem.variables.x={type: permutation, size: 6}", "problem.minimize=sum(sin(y * range(1, 7)))"],
    };

    [Fact]
    public async Task Every_algorithm_gives_the_in_process_answer_on_several_silos_and_when_one_is_killed()
    {
        var cases = await Task.WhenAll(Cases().Select(async each => (each.Name, Source: await Shorten(each.Source))));
        await using var cluster = await MemoryCluster.Start(
            3, silo => Samples.EveryEpoch with { ShortOrder = TimeSpan.FromSeconds(silo % 2) });
        var expected = await InProcessAnswers(cases);

        Assert.Equal(expected, await Answers(cluster, await SubmitAll(cluster, cases, "calm"), cases));

        var brake = new Brake(cluster.Storage);
        var ids = await SubmitAll(cluster, cases, "killed");
        await Task.WhenAll(ids.Select(id =>
            cluster.Until(id, "a second checkpoint", view => brake.Holds(id) || view.Status != JobStatus.Running)));
        await cluster.Kill(cluster.Silos[^1]);
        brake.Release();

        Assert.Equal(expected, await Answers(cluster, ids, cases));
        var recovered = (await Task.WhenAll(ids.Select(id => cluster.Client.Status(id)))).Count(view => view.Recoveries > 0);
        Assert.InRange(recovered, cases.Length / 2, cases.Length);
    }

    [Fact]
    public async Task Every_algorithm_that_can_run_a_program_gives_the_in_process_answer_on_several_silos()
    {
        using var program = new ShellProgram(
            """while next; do echo "{\"y\": $x}"; done""", "mode: stream, outputs: {y: 6}", "{min: -2, max: 2, size: 6}", 250);
        (string Name, JobSource Source)[] cases =
        [
            .. from problem in ProgramProblems
               let read = program.Load([.. problem.Value, $"algorithm={Catalogue.DefaultName}"]).Problem
               from entry in Catalogue.Entries
               where entry.CanSolve(read)
               select ($"{entry.Name}-{problem.Key}", program.Load([.. problem.Value, $"algorithm={entry.Name}"]).Source),
        ];
        using var database = new SqliteDatabase(program.Folder.PathOf("state.db"));
        await database.Prepare(CancellationToken.None);
        await using var cluster = await MemoryCluster.Start(
            2, _ => Samples.EveryEpoch with { Slots = 2, AllowCode = true }, silo => silo.AddPrograms(database));

        var ids = await SubmitAll(cluster, cases, "program");

        Assert.NotEmpty(cases);
        await using var worker = Worker.Local(2);
        Assert.Equal(await InProcessAnswers(cases, worker), await Answers(cluster, ids, cases));
    }

    private static Task<string[]> InProcessAnswers((string Name, JobSource Source)[] cases, Worker worker = null) =>
        Task.WhenAll(cases.Select(each => Task.Run(async () =>
        {
            var result = await new InProcessRun(JobReader.Read(each.Source), worker: worker).Finish();
            return $"{each.Name} {result.Fingerprint}";
        })));

    private static (string Name, JobSource Source)[] Cases()
    {
        using var folder = new TemporaryFolder();
        WriteInstances(folder);

        JobSource Write(string problem, string algorithm) =>
            TestJobs.ReadIn(
                folder.Root,
                $"problem:\n  {problem.ReplaceLineEndings("\n  ")}\nalgorithm: {algorithm}\nstop: {{evaluations: 21000}}").Source;

        var read = Problems.ToDictionary(
            problem => problem.Key, problem => JobReader.Read(Write(problem.Value, Catalogue.DefaultName)).Problem);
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
        var sites = Enumerable.Range(1, 40)
            .Select(site => (Number: site, X: site * 7919 % 1009, Y: site * site * 31 % 997))
            .ToArray();
        var cities = string.Concat(sites.Select(site => $"{site.Number} {site.X} {site.Y}\n"));
        folder.Write(
            "cities.tsp", $"TYPE: TSP\nDIMENSION: {sites.Length}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{cities}");
        folder.Write("depots.json", JsonSerializer.Serialize(new
        {
            suppliers = sites[..4].Select(site =>
                new
                {
                    x = site.X,
                    y = site.Y,
                    stock = 90,
                    capacity = 8,
                    speed = 10 * site.Number,
                    tripCost = 5,
                    distanceCost = site.Number,
                    handlingTime = 1,
                }),
            customers = sites[4..10].Select(site => new { x = site.X, y = site.Y, demand = 5 * site.Number }),
        }));
    }

    private static Task<string[]> SubmitAll(MemoryCluster cluster, (string Name, JobSource Source)[] cases, string round) =>
        Task.WhenAll(cases.Select(each => cluster.Submit(each.Source, $"{round}-{each.Name}")));

    private static async Task<string[]> Answers(MemoryCluster cluster, string[] ids, (string Name, JobSource Source)[] cases)
    {
        var results = await Task.WhenAll(ids.Select(cluster.Finish));
        return [.. results.Zip(cases, (result, each) => $"{each.Name} {result.Error ?? result.Fingerprint}")];
    }
}
