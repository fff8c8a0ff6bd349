using OptCluster.Grains;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Bench.Scale;

/// <summary>Eight islands on one silo process of one thread, and then on two, with PostgreSQL on the same machine.</summary>
internal static class SilosSuite
{
    private static readonly (string Name, int Dimensions, int Interval)[] Jobs = [("30-D", 30, 50), ("30-D, interval 500", 30, 500), ("1,000-D", 1_000, 50)];

    public static async Task Run(string[] arguments)
    {
        var window = Workloads.Window(arguments, 6);
        await using var postgres = await ThrowawayPostgres.Create();
        await using var cluster = new LocalCluster(await postgres.NewDatabase());
        await cluster.AddSilo();
        var client = await cluster.Connect();
        var alone = await Measure(client, window);
        await cluster.AddSilo();
        await Wait.For("both silos", () => client.Silos(), silos => silos.Length == 2);
        var paired = await Measure(client, window);

        Table.Begin("One-thread silos on PostgreSQL, in milliseconds an epoch", "de, 8 islands", "1 silo", "2 silos", "Gain (mark 1.8×)");
        foreach (var (job, one, two) in Jobs.Zip(alone, paired))
        {
            Table.Row(job.Name, $"{one * 1e3:F2}", $"{two * 1e3:F2}", $"{one / two:F2}×");
        }
    }

    private static async Task<List<double>> Measure(JobClient client, TimeSpan window)
    {
        List<double> seconds = [];
        foreach (var (_, dimensions, interval) in Jobs)
        {
            var id = await client.Start(Workloads.Rastrigin(dimensions, "algorithm.islands=8", $"algorithm.interval={interval}"));
            seconds.Add(await client.EpochSeconds(id, window));
            await client.Delete(id);
        }

        return seconds;
    }
}
