using System.Diagnostics;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Bench.Recovery;

/// <summary>The seconds from a fault until a job advances again, on three real silos.</summary>
internal static class RecoverySuite
{
    private const int Silos = 3;

    /// <param name="arguments">The seconds for which the database is down; by default, 60.</param>
    public static async Task Run(string[] arguments)
    {
        var outage = TimeSpan.FromSeconds(arguments is [var seconds, ..] ? int.Parse(seconds, null) : 60);
        await using var postgres = await ThrowawayPostgres.Create();
        await using var cluster = new LocalCluster(await postgres.NewDatabase());
        await cluster.AddSilos(Silos);
        var job = await cluster.SubmitText(EndlessJobs.Islands);

        // injectFault returns the silos that survive the fault.
        async Task Measure(string fault, string mark, Func<Task<SiloProcess[]>> injectFault)
        {
            await cluster.AddSilos(Silos - cluster.Silos.Length);
            await job.AdvancesOn(cluster.Silos);
            var survivors = await injectFault();
            var clock = Stopwatch.StartNew();
            await job.AdvancesOn(survivors);
            Table.Row(fault, $"{clock.Elapsed.TotalSeconds:F1}", mark);
        }

        SiloProcess[] Signal(SiloProcess victim, string signal)
        {
            victim.Process.Signal(signal);
            return [.. cluster.Silos.Except([victim])];
        }

        Table.Begin("Seconds until progress resumes", "Fault", "Seconds", "Mark");
        await Measure("an island's silo is killed", "15", async () => Signal(await job.Worker(), "KILL"));
        await Measure("the coordinator's silo is killed", "15", async () => Signal(await job.Coordinator(), "KILL"));
        await Measure("the coordinator's silo gets SIGTERM", "", async () => Signal(await job.Coordinator(), "TERM"));
        await Measure($"the database is down for {outage.TotalSeconds} s (from its return)", "", async () =>
        {
            await postgres.Stop();
            await Task.Delay(outage);
            await postgres.Start();
            if (cluster.Silos.Length != Silos)
            {
                throw new InvalidOperationException($"A silo ended.\n{cluster.Transcript}");
            }

            return cluster.Silos;
        });
        await KillAll(cluster, job);
        await Measure("an island's silo freezes", "", async () => Signal(await job.Worker(), "STOP"));
    }

    private static async Task KillAll(LocalCluster cluster, ClusterJob job)
    {
        Array.ForEach(cluster.Silos, silo => silo.Process.Kill());
        var clock = Stopwatch.StartNew();
        await job.AdvancesOn(await cluster.AddSilos(Silos));
        Table.Row("every silo is killed, and three new ones start at once", $"{clock.Elapsed.TotalSeconds:F1}", "");
    }
}
