using OptCluster.Algorithms;
using OptCluster.Bench.Scale;
using OptCluster.Jobs;
using OptCluster.Problems;
using OptCluster.Search;

namespace OptCluster.Bench.Speed;

/// <summary>How time and memory grow with a job, and what a generation allocates.</summary>
internal static class GrowthSuite
{
    private const int Repeats = 3;

    // The rest are not linear, or do other work in each generation as their schedule or their portfolio moves on.
    private static readonly string[] Linear = ["de", "pso", "saga", "qpga", "nsga2", "made", "mpga"];

    /// <summary>Arguments choose among the parts <c>time</c>, <c>memory</c> and <c>allocation</c>.</summary>
    public static async Task Run(string[] arguments)
    {
        foreach (var (name, part) in new (string, Func<Task>)[] { ("time", Time), ("memory", Memory), ("allocation", Allocation) })
        {
            await (arguments.Length == 0 || arguments.Contains(name) ? part() : Task.CompletedTask);
        }
    }

    private static async Task Time()
    {
        Table.Begin("Time at ten times the size, in process (mark 12×)", "Algorithm", "100 → 1,000 dimensions", "8 → 80 islands", "1 → 10 times the generations");
        foreach (var name in Linear)
        {
            // The generations of qpga are single ones of any island, and two of the others have a fixed roster.
            var generations = name is "de" or "qpga" ? 1_000 : 100;
            Table.Row(
                $"`{name}`",
                await Compare(factor => Job(name, 100 * factor, generations)),
                name is "made" or "mpga" ? "" : await Compare(factor => Job(name, 30, generations * (name == "qpga" ? factor : 1), $"islands: {8 * factor}")),
                await Compare(factor => Job(name, 30, 3 * generations * factor)));
        }

        static async Task<string> Compare(Func<int, string> job)
        {
            static async Task<double> Seconds(string text) => (await new InProcessRun(JobReader.Read(new JobSource("job.yaml", text))).Finish()).Seconds;

            // Compiling would slow the small job most, and flatter the ratio.
            await Seconds(job(10));
            List<double> ratios = [];
            while (ratios.Count < Repeats)
            {
                ratios.Add(await Seconds(job(10)) / await Seconds(job(1)));
            }

            return $"{ratios.Median():0.0}×";
        }
    }

    private static async Task Memory()
    {
        Table.Begin("One island of `de` in 30 dimensions, through `optcluster run` (mark: flat memory)", "Generations", "Seconds", "Peak memory");
        foreach (var generations in (int[])[500_000, 5_000_000])
        {
            var (result, _, peak) = await ConsoleRun.Of(Job("de", 30, generations, "islands: 1"));
            Table.Row($"{generations:N0}", $"{result.Seconds:0.0}", $"{peak >> 20} MB");
        }
    }

    private static async Task Allocation()
    {
        Table.Begin(
            "Allocation over the second half of 400,000 evaluations in 30 dimensions",
            "Algorithm", "Steady generations", "Their bytes (mark 0)", "Generations of a growing population", "Their bytes");
        foreach (var entry in Catalogue.Entries.Where(entry => entry.Handles.HasFlag(ProblemTraits.Numbers)))
        {
            var text = $"{{seed: 1, problem: {ProblemFor(entry.Name, 30)}, algorithm: {entry.Name}, stop: {{evaluations: 400000}}}}";
            var generations = await AllocationProbe.Measure(JobReader.Read(new JobSource("job.yaml", text)), after: 200_000);
            var bytes = generations.ToLookup(generation => generation.IsSteady, generation => generation.Bytes);
            Table.Row($"`{entry.Name}`", $"{bytes[true].Count():N0}", $"{bytes[true].Sum():N0}", $"{bytes[false].Count():N0}", $"{bytes[false].Sum():N0}");
        }
    }

    private static string Job(string algorithm, int dimensions, int generations, string options = "") =>
        $"{{seed: 1, problem: {ProblemFor(algorithm, dimensions)}, algorithm: {{name: {algorithm}, {options}}}, stop: {{generations: {generations}}}}}";

    private static string ProblemFor(string algorithm, int dimensions) => $"{{builtin: {(algorithm == "nsga2" ? "zdt1" : "rastrigin")}, dimensions: {dimensions}}}";
}
