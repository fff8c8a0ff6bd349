using System.Globalization;
using OptCluster.Grains;
using OptCluster.Input;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Bench.Scale;

/// <summary>The jobs that the scaling suites run, and how their pace is read.</summary>
internal static class Workloads
{
    /// <summary><c>de</c> on Rastrigin, typed as a formula. Without a stop rule of its own it runs until it is stopped.</summary>
    public static JobSource Rastrigin(int dimensions, string options = "", string stop = "evaluations: 1e15") =>
        new("scale.yaml", $$"""
            seed: 1
            problem:
              variables:
                x: {min: -5.12, max: 5.12, size: {{dimensions}}}
              minimize: sum(x^2 + 10 - 10*cos(2*pi*x))
            algorithm: {name: de, {{options}}}
            stop: {{{stop}}}
            """);

    /// <summary>
    /// The default job in two sizes, and the smaller with its epochs held to a few milliseconds.
    /// Each is 10 to 20 s of one core.
    /// </summary>
    public static (string Name, JobSource Source)[] EightIslands() =>
    [
        ("30-D", Rastrigin(30, "islands: 8", "generations: 300000")),
        ("1,000-D", Rastrigin(1_000, "islands: 8", "generations: 12000")),
        ("30-D, `interval: 50`", Rastrigin(30, "islands: 8, interval: 50", "generations: 150000")),
    ];

    /// <summary>
    /// Islands that exchange migrants every epoch and do next to nothing else, so that an epoch's time is its coordination.
    /// </summary>
    public static JobSource Idle(int islands) => Rastrigin(2, $"islands: {islands}, population: 6, interval: 1, rate: 0.2");

    public static async Task<JobClient> StartWarm(this LocalCluster cluster, int silos)
    {
        await cluster.AddSilos(silos);
        var client = await cluster.Connect();
        await Wait.For("the silos", () => client.Silos(), joined => joined.Length == silos);

        // Silos live long, so their JIT compilation is left out of the measurement: these jobs warm them up.
        await client.Run(Rastrigin(30, "islands: 8, interval: 5", "time: 10s"));
        await client.Run(Rastrigin(1_000, "islands: 8", "time: 5s"));
        return client;
    }

    public static async Task<string> Start(this JobClient client, JobSource source) =>
        (await client.Submit(JobClient.NewId("scale"), source)).Id;

    public static async Task<JobResult> Run(this JobClient client, JobSource source)
    {
        var id = await client.Start(source);
        var result = (await client.WaitForEnd(id)).ReadResult();
        if (result.Status != JobStatus.Completed)
        {
            throw new InvalidOperationException($"The job is {result.Status}. {result.Error}");
        }

        return result;
    }

    /// <summary>
    /// The seconds that a running job takes for an epoch, checkpoints included, after a warm-up of the same length
    /// as the measurement.
    /// </summary>
    public static async Task<double> EpochSeconds(this JobClient client, string id, TimeSpan window)
    {
        await Task.Delay(window);
        var before = await Wait.For("a few epochs", () => client.Status(id), view => view.Epochs > 2);
        await Task.Delay(window);
        var after = await Wait.For("more epochs", () => client.Status(id), view => view.Epochs > before.Epochs);
        return (after.Summary.Seconds - before.Summary.Seconds) / (after.Epochs - before.Epochs);
    }

    public static double Rate(this JobResult result) => result.Evaluations / result.Seconds;

    public static async Task<double> RateOf(this JobClient client, JobSource source) => (await client.Run(source)).Rate();

    /// <summary>The first argument as the seconds that each measurement takes.</summary>
    public static TimeSpan Window(string[] arguments, double seconds) =>
        TimeSpan.FromSeconds(arguments is [var given, ..] ? double.Parse(given, CultureInfo.InvariantCulture) : seconds);
}
