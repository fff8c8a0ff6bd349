using OptCluster.Input;
using OptCluster.Jobs;
using OptCluster.Running;

namespace OptCluster.Bench.Fronts;

/// <summary>Our algorithms for several objectives beside each other, on problems of different kinds and budgets.</summary>
internal static class FrontsSuite
{
    private const int Seeds = 5;

    private const string Curved = """
        {variables: {t: {min: 0, max: 1}, x: {min: -1, max: 1, size: 10}}, let: {y: '(x - sin(6*pi*t + range(2, 12)*pi/11))^2'},
         minimize: {a: 't + 2*mean(y[:5])', b: '1 - sqrt(t) + 2*mean(y[5:])'}}
        """;

    private const string Slanting = """
        {variables: {x: {min: -3, max: 5, size: 8}}, let: {y: 'cumsum(x) * range(1, 9)^1.5'},
         minimize: {a: 'sum(y^2)', b: 'mean((sqrt(8)*y - 1)^2)'}}
        """;

    // Osyczka and Kundu, 1995, with both objectives scaled to about one.
    private const string Constrained = """
        {variables: {x: {min: [0, 0, 1, 0, 1, 0], max: [10, 10, 5, 6, 5, 10], size: 6}},
         minimize: {a: '1 - sum([25, 1, 1, 1, 1] * (x[:5] - [2, 2, 1, 4, 1])^2)/274', b: 'sum(x^2)/76'},
         constraints: ['x[0] + x[1] >= 2', 'x[0] + x[1] <= 6', 'x[1] - x[0] <= 2', 'x[0] - 3*x[1] <= 2',
                       '(x[2] - 3)^2 + x[3] <= 4', '(x[4] - 3)^2 + x[5] >= 4']}
        """;

    private static readonly string[] Algorithms = ["auto", "nsga2", "pso", "mspso"];

    private static readonly (string Title, string Problem, int Budget)[] Problems =
    [
        ("ZDT1", "{builtin: zdt1}", 25_000),
        ("ZDT2", "{builtin: zdt2}", 25_000),
        ("ZDT3", "{builtin: zdt3}", 25_000),
        ("ZDT4", "{builtin: zdt4}", 25_000),
        ("ZDT6", "{builtin: zdt6}", 25_000),
        ("ZDT1, shifted", "{builtin: zdt1, shift: 1}", 10_000),
        ("ZDT1, shifted, 6 variables", "{builtin: zdt1, shift: 1, dimensions: 6}", 300),
        ("DTLZ1, 3 objectives", "{builtin: dtlz1}", 25_000),
        ("DTLZ2, 3 objectives", "{builtin: dtlz2}", 10_000),
        ("DTLZ2, 6 objectives", "{builtin: dtlz2, objectives: 6}", 10_000),
        ("a curved set of optima", Curved, 25_000),
        ("a slanting valley", Slanting, 15_000),
        ("six constraints (OSY)", Constrained, 10_000),
    ];

    public static async Task Run(string[] arguments)
    {
        Table.Begin(
            $"Mean hypervolume up to 1.1 on each objective, a front of 100, seeds 1 to {Seeds}",
            ["Problem", "Evaluations", .. Algorithms]);
        foreach (var (title, problem, budget) in Problems)
        {
            List<string> cells = [title, $"{budget:N0}"];
            foreach (var algorithm in Algorithms)
            {
                var text = $"{{problem: {problem}, algorithm: {algorithm}, reference: 1.1, stop: {{evaluations: {budget}}}}}";
                var job = JobReader.Read(new JobSource("front.yaml", text));
                cells.Add($"{await MeanHypervolume(job):0.0000}");
            }

            Table.Row([.. cells]);
        }
    }

    private static async Task<double> MeanHypervolume(Job job)
    {
        var total = 0.0;
        for (var seed = 1; seed <= Seeds; seed++)
        {
            total += (await new InProcessRun(job.WithSeed(seed)).Finish()).Hypervolume ?? 0;
        }

        return total / Seeds;
    }
}
