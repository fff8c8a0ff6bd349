using System.Globalization;
using OptCluster.Input;
using OptCluster.Input.Files;
using OptCluster.Jobs;
using OptCluster.Problems.Tours;
using OptCluster.Running;

namespace OptCluster.Bench.Tours;

/// <summary>
/// Runs every TSPLIB file of the reference data against its optimum, which as the target also ends a run early.
/// </summary>
internal static class TourSuite
{
    private const int Seeds = 5;
    private const int Threads = 2;

    private static readonly Setting[] Settings =
    [
        new("time", "auto", "time: 60s"),
        new("budget", "eax", "evaluations: 1000"),
        new("budget", "eax", "evaluations: 100000"),
        new("qpga", "qpga", "evaluations: 50000", MostNodes: 300),
    ];

    public static Suite Suite { get; } = new("tours", "TSPLIB files against their optima: [time] [budget] [qpga]", Run);

    private static async Task Run(string[] tables)
    {
        using var pool = new ComputePool(Threads);
        var instances = File.ReadLines(Folders.Data("tsplib/optima.csv"))
            .Skip(1)
            .Select(ReadInstance)
            .OrderBy(instance => instance.Nodes)
            .ToList();
        foreach (var setting in Settings.Where(setting => tables.Length == 0 || tables.Contains(setting.Table)))
        {
            var title = $"{setting.Algorithm}, {setting.Stop}, {Seeds} seeds, {Threads} threads";
            Table.Begin(title, "File", "Optimal runs", "Mean excess", "Worst excess", "Mean evaluations", "Most seconds");
            foreach (var instance in instances.Where(instance => instance.Nodes <= setting.MostNodes))
            {
                await Measure(instance, setting, pool);
            }
        }
    }

    private static async Task Measure(Instance instance, Setting setting, ComputePool pool)
    {
        var settings = $"algorithm: {setting.Algorithm}\nstop: {{{setting.Stop}, target: {instance.Optimum}}}";
        var job = ReadJob(instance.Name, settings);
        List<JobResult> results = [];
        for (var seed = 1; seed <= Seeds; seed++)
        {
            results.Add(await new InProcessRun(job.WithSeed(seed), pool).Finish());
        }

        var excesses = results.ConvertAll(result =>
            result.Best is { } best ? (best.Objectives["length"] / instance.Optimum) - 1 : double.PositiveInfinity);
        Table.Row(
            instance.Name,
            $"{excesses.Count(excess => excess == 0)}",
            $"{100 * excesses.Average():F3}%",
            $"{100 * excesses.Max():F3}%",
            $"{results.Average(result => result.Evaluations):N0}",
            $"{results.Max(result => result.Seconds):F2}");
    }

    /// <summary>TSPLIB lists an optimum without the file's fixed edges, so they are added to it.</summary>
    private static Instance ReadInstance(string line)
    {
        var cells = line.Split(',');
        var problem = (TourProblem)ReadJob(cells[0], "").Problem;
        double FixedEdgesToEarlierNodes(int node) => Enumerable.Range(0, node)
            .Where(other => problem.FixedEdges.Holds(node, other))
            .Sum(other => problem.Distances.Between(node, other));

        var fixedLength = Enumerable.Range(0, problem.Nodes).Sum(FixedEdgesToEarlierNodes);
        return new Instance(cells[0], problem.Nodes, double.Parse(cells[1], CultureInfo.InvariantCulture) + fixedLength);
    }

    private static Job ReadJob(string name, string settings)
    {
        var source = new JobSource($"{name}.yaml", $"problem: {{tsplib: {name}.tsp}}\n{settings}");
        return JobReader.Read(source, JobFiles.In(Folders.Data("tsplib")));
    }

    private sealed record Setting(string Table, string Algorithm, string Stop, int MostNodes = int.MaxValue);

    private sealed record Instance(string Name, int Nodes, double Optimum);
}
