using OptCluster.Algorithms;
using OptCluster.Input;
using OptCluster.Jobs;
using OptCluster.Model;
using OptCluster.Running;

namespace OptCluster.Bench.Speed;

/// <summary>How time and memory grow with a job, and what a generation allocates.</summary>
internal static class GrowthSuite
{
    private const int Repeats = 3;

    // The algorithms whose time should be linear, each with the generations that take it about a tenth of a second.
    // The rest are not linear, or change their work as their schedule moves on.
    private static readonly (string Name, int Generations)[] Linear =
        [("de", 1_500), ("pso", 500), ("saga", 500), ("qpga", 1_000), ("nsga2", 100), ("made", 200), ("mpga", 300)];

    /// <summary>Runs a prepared job once, and returns its seconds.</summary>
    private delegate Task<double> TimedRun();

    /// <summary>Arguments choose among the parts <c>time</c>, <c>memory</c> and <c>allocation</c>.</summary>
    public static async Task Run(string[] arguments)
    {
        (string Name, Func<Task> Run)[] parts = [("time", Time), ("memory", Memory), ("allocation", Allocation)];
        foreach (var part in parts.Where(part => arguments.Length == 0 || arguments.Contains(part.Name)))
        {
            await part.Run();
        }
    }

    private static async Task Time()
    {
        Table.Begin(
            "Time at ten times the size (mark 12×)",
            ["Algorithm", "100 → 1,000 dimensions", "8 → 80 islands", "Ten times the generations"]);
        await TimeRow("`de`, through `optcluster run`", "de", 8_000, ThroughConsole);
        foreach (var (name, generations) in Linear)
        {
            await TimeRow($"`{name}`, in process", name, generations, InProcess);
        }
    }

    private static async Task TimeRow(string label, string name, int generations, Func<string, Task<TimedRun>> prepare)
    {
        // qpga's limit is the sum of all islands' generations, so it must grow with the islands.
        int GenerationsForIslands(int factor) => name == "qpga" ? generations * 2 * factor : generations;

        var hasFixedIslands = name is "made" or "mpga";
        var byDimensions = await Compare(prepare, factor => Job(name, 100 * factor, generations));
        var byIslands = hasFixedIslands
            ? ""
            : await Compare(prepare, factor => Job(name, 30, GenerationsForIslands(factor), islands: 8 * factor));
        var byGenerations = await Compare(prepare, factor => Job(name, 30, 3 * generations * factor));
        Table.Row(label, byDimensions, byIslands, byGenerations);
    }

    /// <summary>The median ratio of a job's time at a factor of ten to its time at a factor of one.</summary>
    private static async Task<string> Compare(Func<string, Task<TimedRun>> prepare, Func<int, string> job)
    {
        var small = await prepare(job(1));
        var large = await prepare(job(10));
        List<double> ratios = [];
        while (ratios.Count < Repeats)
        {
            ratios.Add(await large() / await small());
        }

        return $"{ratios.Median():0.0}×";
    }

    private static Task<TimedRun> ThroughConsole(string job) =>
        Task.FromResult<TimedRun>(async () => (await ConsoleRun.Of(job)).Seconds);

    /// <summary>
    /// The job is read and run once beforehand: compiling would slow the small job most, and flatter the ratio.
    /// </summary>
    private static async Task<TimedRun> InProcess(string text)
    {
        var job = JobReader.Read(new JobSource("job.yaml", text));
        async Task<double> Seconds() => (await new InProcessRun(job).Finish()).Seconds;

        await Seconds();
        return Seconds;
    }

    private static async Task Memory()
    {
        Table.Begin(
            "One island of `de` in 30 dimensions, through `optcluster run` (mark: flat memory)",
            ["Generations", "Seconds", "Peak memory"]);
        foreach (var generations in (int[])[500_000, 5_000_000])
        {
            var (result, _, peak) = await ConsoleRun.Watched(Job("de", 30, generations, islands: 1));
            Table.Row($"{generations:N0}", $"{result.Seconds:0.0}", $"{peak >> 20} MB");
        }
    }

    private static async Task Allocation()
    {
        Table.Begin(
            "Allocation over the second half of 400,000 evaluations in 30 dimensions, "
            + "without the orders and reports between epochs",
            ["Algorithm", "Steady generations", "Their bytes (mark 0)", "Generations at a change of size", "Their bytes"]);
        foreach (var entry in Catalogue.Entries.Where(entry => entry.Handles.HasFlag(ProblemTraits.Numbers)))
        {
            var problem = ProblemFor(entry.Name, 30);
            var text = $"{{seed: 1, problem: {problem}, algorithm: {entry.Name}, stop: {{evaluations: 400000}}}}";
            var generations = await AllocationProbe.Measure(JobReader.Read(new JobSource("job.yaml", text)), after: 200_000);
            var steady = generations.FindAll(generation => generation.IsSteady);
            var resized = generations.FindAll(generation => !generation.IsSteady);
            Table.Row(
                $"`{entry.Name}`",
                $"{steady.Count:N0}",
                $"{steady.Sum(generation => generation.Bytes):N0}",
                $"{resized.Count:N0}",
                $"{resized.Sum(generation => generation.Bytes):N0}");
        }
    }

    private static string Job(string name, int dimensions, int generations, int? islands = null)
    {
        // By default the first 100 generations of made have no local search, and are cheaper than the rest.
        var options =
            name == "made" ? "localSearchFrom: 1"
            : islands is null ? ""
            : $"islands: {islands}";
        var algorithm = $"{{name: {name}, {options}}}";
        var problem = ProblemFor(name, dimensions);
        return $"{{seed: 1, problem: {problem}, algorithm: {algorithm}, stop: {{generations: {generations}}}}}";
    }

    private static string ProblemFor(string algorithm, int dimensions) =>
        $"{{builtin: {(algorithm == "nsga2" ? "zdt1" : "rastrigin")}, dimensions: {dimensions}}}";
}
