using OptCluster.Tests.Support.Processes;

namespace OptCluster.Bench.Recovery;

/// <summary>Whether failure detection leaves healthy silos alone while three of them each try to use every processor.</summary>
internal static class LoadSuite
{
    private const int Silos = 3;

    /// <param name="arguments">The seconds to run for; by default, 300.</param>
    public static async Task Run(string[] arguments)
    {
        var duration = TimeSpan.FromSeconds(arguments is [var seconds, ..] ? int.Parse(seconds, null) : 300);
        var threads = Environment.ProcessorCount;
        await using var postgres = await ThrowawayPostgres.Create();
        await using var cluster = new LocalCluster(await postgres.NewDatabase());
        await cluster.AddSilos(Silos, "--threads", $"{threads}");
        var job = await cluster.SubmitText($$"""
            problem: {builtin: rastrigin, dimensions: 1000}
            algorithm: {name: de, islands: {{2 * Silos * threads}}, population: 100, interval: 200}
            stop: {generations: 1e9}
            """);
        await job.AdvancesOn(cluster.Silos);

        await Task.Delay(duration);

        var view = await job.Status();
        var client = await cluster.Connect();
        var evicted = Silos - (await client.Silos()).Length;
        Table.Begin(
            $"{Silos} silos of {threads} threads on {threads} processors",
            ["Seconds", "Evaluations", "Silos evicted", "Recoveries"]);
        Table.Row($"{duration.TotalSeconds}", $"{view.Summary.Evaluations:N0}", $"{evicted}", $"{view.Recoveries}");
    }
}
