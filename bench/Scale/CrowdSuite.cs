using System.Diagnostics;
using OptCluster.Grains;
using OptCluster.Jobs;
using OptCluster.Running;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Bench.Scale;

/// <summary>Many jobs, and then many islands, on four silo processes of one thread.</summary>
internal static class CrowdSuite
{
    private const int Jobs = 200;
    private const int Islands = 1_024;

    public static async Task Run(string[] arguments)
    {
        await using var postgres = await ThrowawayPostgres.Create(isDurable: true);
        await using var cluster = new LocalCluster(await postgres.NewDatabase());
        await cluster.AddSilos(4);
        var client = await cluster.Connect();
        await Wait.For("four silos", () => client.Silos(), silos => silos.Length == 4);

        Table.Begin("Four one-thread silos on PostgreSQL", "Measure", "Result", "Mark");
        await ManyJobs(client);
        await ManyIslands(cluster, client, Workloads.Window(arguments, 8));
    }

    private static async Task ManyJobs(JobClient client)
    {
        var small = Workloads.Rastrigin(10, stop: "evaluations: 20000");
        await Task.WhenAll(Enumerable.Range(0, 16).Select(_ => client.Run(small)));
        var watched = await client.Start(Workloads.Rastrigin(30));

        var clock = Stopwatch.StartNew();
        var all = Task.WhenAll(Enumerable.Range(0, Jobs).Select(seed => client.Run(small with { Seed = seed })));
        List<double> statusSeconds = [];
        while (!all.IsCompleted)
        {
            var asked = Stopwatch.StartNew();
            await client.Status(watched);
            statusSeconds.Add(asked.Elapsed.TotalSeconds);
            await Task.Delay(100);
        }

        var results = await all;
        Table.Row(
            $"{Jobs} small jobs at once, beside a running one",
            $"{results.Length} completed in {clock.Elapsed.TotalSeconds:F1} s",
            "all finish");
        Table.Row(
            "The running job's status meanwhile",
            $"median {statusSeconds.Median() * 1e3:F0} ms, slowest {statusSeconds.Max() * 1e3:F0} ms",
            "1 s");
        await client.Delete(watched);
    }

    private static async Task ManyIslands(LocalCluster cluster, JobClient client, TimeSpan window)
    {
        var source = Workloads.Idle(Islands);
        var job = await cluster.Job(await client.Start(source));
        var epoch = await client.EpochSeconds(job.Id, window);
        Table.Row($"{Islands:N0} islands of six points: a whole epoch", $"{epoch / Islands * 1e6:F1} µs an island", "100 µs");

        (await job.Worker()).Process.Kill();
        var clock = Stopwatch.StartNew();
        await job.Advances();
        var recovery = clock.Elapsed;
        await client.Resume(job.Id, [$"stop.generations={(await job.Status()).Epochs + 50}"]);
        var result = (await client.WaitForEnd(job.Id)).ReadResult();
        var sameJob = JobReader.Read(source with { Extensions = [$"stop.generations={result.Generations}"] });
        var reference = await new InProcessRun(sameJob).Finish();
        var verdict = result.Fingerprint == reference.Fingerprint ? "the in-process fingerprint" : "ANOTHER FINGERPRINT";
        Table.Row("The same after kill -9 of a silo", $"advances in {recovery.TotalSeconds:F1} s, to {verdict}", "recovers");
    }
}
