using OptCluster.Grains;
using OptCluster.Jobs;
using OptCluster.Search;
using OptCluster.Silo;

namespace OptCluster.Bench.Scale;

/// <summary>The embedded silo, with its checkpoints in SQLite and a watcher, against the in-process runner on the calling thread.</summary>
internal static class OverheadSuite
{
    private const int Rounds = 3;

    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(250);

    public static async Task Run(string[] arguments)
    {
        var limit = $"stop.time={Workloads.Window(arguments, 3).TotalSeconds}s";
        var folder = Directory.CreateTempSubdirectory("optcluster-bench-").FullName;
        await using (var one = await EmbeddedSilo.Start(Path.Combine(folder, "one"), threads: 1, slots: 1, CancellationToken.None))
        await using (var two = await EmbeddedSilo.Start(Path.Combine(folder, "two"), threads: 2, slots: 1, CancellationToken.None))
        {
            Table.Begin("The silo's overhead on one thread, in evaluations a second", "Default de", "In process", "Through the silo", "Share (mark 90%)");
            foreach (var dimensions in (int[])[30, 1_000])
            {
                var source = Workloads.Rastrigin(dimensions, limit);
                var (alone, hosted) = await Compare(() => new InProcessRun(JobReader.Read(source)).Finish().AsTask(), () => Watched(one, source));
                Table.Row($"{dimensions:N0}-D", $"{alone:N0}", $"{hosted:N0}", $"{hosted / alone:P1}");
            }

            Table.Begin("Threads in one silo, in evaluations a second", "de, 8 islands", "1 thread", "2 threads", "Gain (mark 1.8×)");
            foreach (var dimensions in (int[])[30, 1_000])
            {
                var source = Workloads.Rastrigin(dimensions, "algorithm.islands=8", limit);
                var (narrow, wide) = await Compare(() => Watched(one, source), () => Watched(two, source));
                Table.Row($"{dimensions:N0}-D", $"{narrow:N0}", $"{wide:N0}", $"{wide / narrow:F2}×");
            }
        }

        Directory.Delete(folder, recursive: true);
    }

    /// <summary>The median rates. The two take turns, so that a drift in the machine's speed falls on both.</summary>
    private static async Task<(double First, double Second)> Compare(Func<Task<JobResult>> first, Func<Task<JobResult>> second)
    {
        List<(double First, double Second)> rates = [];
        while (rates.Count < Rounds)
        {
            rates.Add(((await first()).Rate(), (await second()).Rate()));
        }

        return (rates.Select(pair => pair.First).Median(), rates.Select(pair => pair.Second).Median());
    }

    private static async Task<JobResult> Watched(EmbeddedSilo silo, JobSource source)
    {
        var client = new JobClient(silo.Client);
        var id = await client.Start(source);
        JobView view;
        do
        {
            view = await client.Watch(id, Refresh);
        }
        while (view.Status == JobStatus.Running);

        return view.ReadResult();
    }
}
