using System.Diagnostics;
using OptCluster.Grains;
using OptCluster.Input;
using OptCluster.Jobs;
using OptCluster.Model;
using OptCluster.Search;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Bench.Scale;

/// <summary>
/// Measures a message, the coordinator and a checkpoint, and works out from them how many silos one job can use.
/// </summary>
internal static class ModelSuite
{
    private const int Threads = 8;
    private const int Population = 50;
    private const int MeasuredIslands = 256;

    private const int MeasuredPauses = 7;

    /// <summary>Enough that the first epochs, which JIT compilation slows, do not decide the median.</summary>
    private const int LeastEpochs = 50;

    /// <summary>Coordination may add a quarter to an order's time, which leaves the threads 80% busy.</summary>
    private const double Slack = 0.25;

    /// <summary>The model assumes one checkpoint in this time, or one an epoch if that is longer.</summary>
    private const double SecondsBetweenCheckpoints = 60;

    private static readonly (string Name, double Seconds, int Interval)[] Cases =
        [("1 µs", 1e-6, 50), ("1 µs", 1e-6, 6_400), ("1 ms", 1e-3, 5), ("1 ms", 1e-3, 50), ("1 s", 1, 5)];

    public static async Task Run(string[] arguments)
    {
        var window = Workloads.Window(arguments, 6);
        var coordinator = await CoordinatorSeconds(window / 2);
        await using var postgres = await ThrowawayPostgres.Create(isDurable: true);
        await using var cluster = new LocalCluster(await postgres.NewDatabase());
        await cluster.AddSilos(2);
        var client = await cluster.Connect();
        await Wait.For("both silos", () => client.Silos(), silos => silos.Length == 2);
        var message = await MessageSeconds(client, window);
        var checkpoint = await CheckpointSeconds(client);
        var costs = new Costs(message, coordinator, checkpoint);

        Table.Begin("Measured costs", "Cost", "Microseconds");
        Table.Row("A batch to another silo and back, each epoch", $"{costs.Message * 1e6:F0} a silo");
        Table.Row(
            "The coordinator's planning, merging and serializing, each epoch",
            $"{costs.Coordinator * 1e6:F1} an island");
        Table.Row("A checkpoint of 30-D islands of 50 in PostgreSQL", $"{costs.Checkpoint * 1e6:F0} an island");

        var title = $"Model: silos of {Threads} threads that one job keeps 80% busy, an island of {Population} a thread";
        Table.Begin(title, "Evaluation", "Interval", "Silos", "First limit");
        foreach (var (name, seconds, interval) in Cases)
        {
            var (limit, silos) = costs.Limits(seconds * Population * interval).MinBy(each => each.Silos);
            Table.Row(name, $"{interval:N0}", $"{Math.Max(1, Math.Floor(silos)):N0}", limit);
        }
    }

    /// <summary>With one idle island on each of two silos, an epoch is one round trip.</summary>
    private static async Task<double> MessageSeconds(JobClient client, TimeSpan window)
    {
        var id = await client.Start(Workloads.Idle(2));
        var seconds = await client.EpochSeconds(id, window);
        await client.Delete(id);
        return seconds;
    }

    /// <summary>
    /// The coordinator's side of real epochs, with every order and report serialized as if all islands were on other silos.
    /// </summary>
    private static async Task<double> CoordinatorSeconds(TimeSpan window)
    {
        var job = JobReader.Read(Wide());
        var loop = EpochLoop.Start(job.Spec);
        var hosts = new IslandHost[MeasuredIslands];
        List<double> epochs = [];
        var running = Stopwatch.StartNew();
        while (running.Elapsed < window || epochs.Count < LeastEpochs)
        {
            var clock = Stopwatch.StartNew();
            Assignment[] assignments = [.. loop.Plan()];
            StateSerializer.Save(assignments);
            clock.Stop();
            var reports = new Report[assignments.Length];
            foreach (var (i, assignment) in assignments.Index())
            {
                if (assignment.Blueprint is { } blueprint)
                {
                    hosts[i] = IslandHost.Create(job.Spec, blueprint, new ScorerContext(i));
                }

                reports[i] = await hosts[i].Run(assignment, pool: null, CancellationToken.None);
            }

            var answer = StateSerializer.Save(reports);
            clock.Start();
            loop.CompleteEpoch(StateSerializer.Load<Report[]>(answer), TimeSpan.Zero);
            epochs.Add(clock.Elapsed.TotalSeconds);
        }

        return epochs.Median() / MeasuredIslands;
    }

    /// <summary>A pause is the rest of a short epoch and then a checkpoint.</summary>
    private static async Task<double> CheckpointSeconds(JobClient client)
    {
        var id = await client.Start(Wide());
        List<double> pauses = [];
        while (pauses.Count < MeasuredPauses)
        {
            var resumed = await client.Resume(id, []);
            await Wait.For("epochs", () => client.Status(id), view => view.Epochs > resumed.Epochs + 2);
            var clock = Stopwatch.StartNew();
            await client.Pause(id);
            pauses.Add(clock.Elapsed.TotalSeconds);
        }

        return pauses.Median() / MeasuredIslands;
    }

    private static JobSource Wide() => Workloads.Rastrigin(30, $"islands: {MeasuredIslands}, interval: 1");

    /// <summary>
    /// Seconds: a message for each silo and epoch, the coordinator for each island and epoch, and a checkpoint for
    /// each island.
    /// </summary>
    private sealed record Costs(double Message, double Coordinator, double Checkpoint)
    {
        /// <summary>
        /// The most silos that each bottleneck allows. Round trips and writes are counted as if they ran one after another,
        /// so the counts err on the low side.
        /// </summary>
        public (string Name, double Silos)[] Limits(double orderSeconds)
        {
            var coordinationAllowed = orderSeconds * Slack;
            var checkpointAllowed = new GrainOptions().CheckpointShare * Math.Max(SecondsBetweenCheckpoints, orderSeconds);
            return
            [
                ("the coordinator's traffic", coordinationAllowed / (Message + (Threads * Coordinator))),
                ("the database's writes", checkpointAllowed / (Threads * Checkpoint)),
                ($"{Input.Limits.Islands:N0} islands a job", Input.Limits.Islands / Threads),
            ];
        }
    }
}
