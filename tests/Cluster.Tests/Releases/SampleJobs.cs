using System.Text;
using OptCluster.Input;

namespace OptCluster.Tests.Releases;

/// <summary>
/// Small jobs that between them store every algorithm, and every kind of island and state. Each stops in the middle of its
/// search.
/// </summary>
internal static class SampleJobs
{
    private const string Variables =
        "variables: {x: {min: -5, max: 5, size: 3}, n: {type: integer, min: 0, max: 9}, k: {type: choice, values: [1, 2.5, 4]}}";
    private const string Bumpy = "'sum(x^2 - 3 * cos(2 * pi * x)) + (n - k)^2'";
    private const string Mixed = $"{{{Variables}, minimize: {Bumpy}, constraints: ['sum(x) >= 1', 'x[1] == 2 * x[2]']}}";
    private const string Front = $"{{{Variables}, minimize: {{a: {Bumpy}, b: 'sum(x)'}}}}";
    private const string Order =
        "{variables: {p: {type: permutation, size: 12}, y: {min: 0, max: 1}}, minimize: 'sum(abs(p[1:] - p[:-1] - y)^1.5)'}";
    private const string Tour = "{tsplib: points.tsp}";
    private const string Transport = "{transport: depots.json}";
    private const string Wide = "variables: {x: {min: -1, max: 1, size: 301}}, minimize: 'sum(x^2)'";

    public static IEnumerable<(string Name, JobSource Source)> All =>
    [
        Sample("auto", Mixed, "auto", budget: 30_000, cut: 6_000),
        Sample("auto-surrogate", Mixed, "auto", budget: 200, cut: 60),
        Sample(
            "auto-exhaustive",
            "{variables: {n: {type: integer, min: 0, max: 99, size: 2}}, minimize: 'sum((n - 70)^2)'}",
            "auto",
            budget: 10_000),
        Sample("auto-wide", $"{{{Wide}}}", "auto, islands: 2, horizon: 1000", budget: 10_000),
        Sample(
            "auto-wide-constrained",
            $"{{{Wide}, constraints: ['sum(x) >= 1']}}",
            "auto, islands: 2, horizon: 1000",
            budget: 10_000),
        Sample("auto-front", Front, "auto, population: 10, archive: 12"),
        Sample("cmaes", Mixed, "cmaes"),
        Sample("cmaes-diagonal", Mixed, "cmaes, diagonal: true"),
        Sample("de", Mixed, "de, islands: 2, population: 8, interval: 5"),
        Sample("eax", Tour, "eax, population: 6"),
        Sample("lshade", Mixed, "lshade"),
        Sample("made", Mixed, "made, lattice: 6, regions: 2"),
        Sample("memetic", Order, "memetic"),
        Sample("mpga", Mixed, "mpga, islands: 3, population: 10"),
        Sample("mspso", Mixed, "mspso, population: 6, decomposition: natural"),
        Sample("mspso-survey", "{builtin: rosenbrock, dimensions: 12}", "mspso, population: 6, grouping: evaluations", cut: 80),
        Sample("mspso-transport", Transport, "mspso, population: 4, archive: 8"),
        Sample("nsga2", Front, "nsga2, islands: 2, population: 10, archive: 12"),
        Sample("pso", Mixed, "pso, population: 8"),
        Sample("pso-front", Front, "pso, population: 8, archive: 12"),
        Sample("qpga", Mixed, "qpga, islands: 2, population: 10"),
        Sample("qpga-tour", Tour, "qpga, islands: 2, population: 10"),
        Sample("saga", Mixed, "saga, islands: 2, population: 10"),
    ];

    private static JobFile[] Files =>
    [
        new("depots.json", File.ReadAllBytes(Repository.PathOf("examples/depots.json"))),
        new(
            "points.tsp",
            Encoding.UTF8.GetBytes($"TYPE: TSP\nDIMENSION: 30\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{Points}")),
    ];

    private static string Points =>
        string.Concat(Enumerable.Range(1, 30).Select(node => $"{node} {node * 37 % 101} {node * node * 13 % 103}\n"));

    private static (string, JobSource) Sample(string name, string problem, string algorithm, int budget = 3_000, int cut = 700)
    {
        var text = $"seed: 1\nproblem: {problem}\nalgorithm: {{name: {algorithm}}}\nstop: {{evaluations: {budget}}}\n";
        JobFile[] files = [.. Files.Where(file => problem.Contains(file.Path, StringComparison.Ordinal))];
        return (name, new JobSource($"{name}.yaml", text) { Files = files, Extensions = [$"stop.evaluations={cut}"] });
    }
}
