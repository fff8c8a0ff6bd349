using System.Diagnostics;
using OptCluster.Input;
using OptCluster.Jobs;
using OptCluster.Model;
using OptCluster.Numerics;

namespace OptCluster.Bench.Formulas;

/// <summary>The cost of formulas alone, without an algorithm: reading and compiling them, and scoring a batch.</summary>
internal static class FormulaSuite
{
    private const int BatchSize = 48;

    private static readonly TimeSpan TimeForEach = TimeSpan.FromSeconds(0.4);

    public static async Task Run(string[] arguments)
    {
        Table.Begin(
            "Formulas, on one thread",
            ["function", "dimensions", "to read and compile (ms)", "fastest batch (ns an element)"]);
        foreach (var name in arguments.Length > 0 ? arguments : ["sphere", "rosenbrock", "rastrigin", "ackley", "griewank"])
        {
            await Measure(name, 30);
            await Measure(name, 1_000);
        }
    }

    private static async Task Measure(string name, int dimensions)
    {
        var clock = Stopwatch.StartNew();
        var source = new JobSource("bench.yaml", $"problem: {{builtin: {name}, dimensions: {dimensions}}}") { Seed = 1 };
        var problem = JobReader.Read(source).Problem;
        var scorer = problem.CreateScorer(new ScorerContext(0));
        var batch = RandomBatch(problem);
        await scorer.Score(batch);
        var startUp = clock.Elapsed;

        var fastest = long.MaxValue;
        clock.Restart();
        while (clock.Elapsed < TimeForEach)
        {
            var before = Stopwatch.GetTimestamp();
            await scorer.Score(batch);
            fastest = Math.Min(fastest, Stopwatch.GetTimestamp() - before);
        }

        var nanosecondsPerElement = fastest * 1e9 / Stopwatch.Frequency / BatchSize / dimensions;
        Table.Row(name, $"{dimensions:N0}", $"{startUp.TotalMilliseconds:F0}", $"{nanosecondsPerElement:F2}");
    }

    private static ScoringBatch RandomBatch(Problem problem)
    {
        var population = problem.NewPopulation(BatchSize);
        var random = new Rng(1);
        for (var member = 0; member < BatchSize; member++)
        {
            problem.Space.Sample(random, population.GenesOf(member));
        }

        var batch = new ScoringBatch(problem.Space, problem.Layout);
        batch.Load(population, 0, BatchSize, 0);
        return batch;
    }
}
