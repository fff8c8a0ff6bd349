using OptCluster.Input;
using OptCluster.Jobs;
using OptCluster.Numerics;
using OptCluster.Running;

namespace OptCluster.Bench.Tours;

/// <summary>Compares the algorithms that take permutations on generated problems, typed as a user would type them.</summary>
internal static class PermutationSuite
{
    private const int Seeds = 5;

    public static Suite Suite { get; } =
        new("permutations", "memetic and qpga on a route, an assignment and a schedule typed as formulas", Run);

    private static async Task Run(string[] arguments)
    {
        var random = new Rng(1);
        string ListOf(int count, Func<int> draw) => $"[{string.Join(", ", Enumerable.Range(0, count).Select(_ => draw()))}]";
        string Numbers(int count, int most) => ListOf(count, () => 1 + random.Next(most));
        string Places(int count, int most) => ListOf(count, () => random.Next(most));

        (string Name, int Size, string Let, string Cost)[] problems =
        [
            (
                "open route, 60 stops",
                60,
                $"x: '{Numbers(60, 1000)}[p]', y: '{Numbers(60, 1000)}[p]'",
                "sum(sqrt((x[1:] - x[:-1])^2 + (y[1:] - y[:-1])^2))"),
            (
                "30 machines on a grid",
                30,
                $"a: 'p[{Places(120, 30)}]', b: 'p[{Places(120, 30)}]'",
                $"sum({Numbers(120, 9)} * (abs(a % 6 - b % 6) + abs(floor(a / 6) - floor(b / 6))))"),
            (
                "weighted lateness, 50 jobs",
                50,
                $"finish: 'cumsum({Numbers(50, 100)}[p])'",
                $"sum({Numbers(50, 10)}[p] * max(0, finish - {Numbers(50, 1500)}[p]))"),
        ];
        Table.Begin($"Mean cost over {Seeds} seeds", "Problem", "Evaluations", "memetic", "qpga");
        foreach (var (name, size, let, cost) in problems)
        {
            var variables = $"{{p: {{type: permutation, size: {size}}}}}";
            var problem = $"problem: {{variables: {variables}, let: {{{let}}}, minimize: '{cost}'}}";
            foreach (var budget in (int[])[1_000, 10_000, 100_000])
            {
                var memetic = await MeanCost(problem, "memetic", budget);
                var qpga = await MeanCost(problem, "qpga", budget);
                Table.Row(name, $"{budget:N0}", memetic, qpga);
            }
        }
    }

    private static async Task<string> MeanCost(string problem, string algorithm, int budget)
    {
        var text = $"{problem}\nalgorithm: {algorithm}\nstop: {{evaluations: {budget}}}";
        var job = JobReader.Read(new JobSource("permutation.yaml", text));
        var total = 0.0;
        for (var seed = 1; seed <= Seeds; seed++)
        {
            var result = await new InProcessRun(job.WithSeed(seed)).Finish();
            total += result.Best?.Objectives["objective"] ?? double.PositiveInfinity;
        }

        return $"{total / Seeds:N0}";
    }
}
