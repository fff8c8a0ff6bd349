using OptCluster.Algorithms;
using OptCluster.Jobs;
using OptCluster.Problems;

namespace OptCluster.Bench.Speed;

/// <summary>How time and memory grow with a job, and what a generation allocates.</summary>
internal static class GrowthSuite
{
    public static async Task Run(string[] arguments)
    {
        if (!arguments.Contains("allocation"))
        {
            await Growth();
        }

        await Allocation();
    }

    private static async Task Growth()
    {
        Table.Begin("Ten times the job: `de` on Rastrigin through `optcluster run`, one thread", "What grows", "From", "To", "Seconds", "Time grows", "Peak memory", "Mark");
        await Compare("dimensions", 100, size => Job(size, islands: 4, generations: 10_000));
        await Compare("islands", 8, size => Job(30, islands: size, generations: 10_000));
        await Compare("generations", 100_000, size => Job(30, islands: 1, generations: size));

        static string Job(int dimensions, int islands, int generations) =>
            $"{{seed: 1, problem: {{builtin: rastrigin, dimensions: {dimensions}}}, algorithm: {{name: de, islands: {islands}}}, stop: {{generations: {generations}}}}}";

        static async Task Compare(string what, int size, Func<int, string> job)
        {
            var (small, large) = (await ConsoleRun.Of(job(size)), await ConsoleRun.Of(job(10 * size)));
            Table.Row(what, $"{size:N0}", $"{10 * size:N0}", $"{small.Result.Seconds:0.00} → {large.Result.Seconds:0.00}",
                $"{large.Result.Seconds / small.Result.Seconds:0.0}×", $"{small.PeakBytes >> 20} → {large.PeakBytes >> 20} MB", "≤ 12×");
        }
    }

    private static async Task Allocation()
    {
        Table.Begin("Allocation in a generation, over the second half of 400,000 evaluations in 30 dimensions", "Algorithm", "Generations", "That allocate", "Bytes in all");
        foreach (var entry in Catalogue.Entries.Where(entry => entry.Handles.HasFlag(ProblemTraits.Numbers)))
        {
            var function = entry.Handles.HasFlag(ProblemTraits.OneObjective) ? "rastrigin" : "zdt1";
            var text = $"{{seed: 1, problem: {{builtin: {function}, dimensions: 30}}, algorithm: {entry.Name}, stop: {{evaluations: 400000}}}}";
            var bytes = await AllocationProbe.Measure(JobReader.Read(new JobSource("job.yaml", text)), after: 200_000);
            Table.Row($"`{entry.Name}`", $"{bytes.Count:N0}", $"{bytes.Count(each => each > 0):N0}", $"{bytes.Sum():N0}");
        }
    }
}
