using System.Globalization;
using OptCluster.Algorithms.Mspso.Decomposition;
using OptCluster.Input;
using OptCluster.Jobs;
using OptCluster.Numerics;
using OptCluster.Running;

namespace OptCluster.Bench.Decomposition;

/// <summary>
/// A shifted function of 1,000 variables, in 50 independent groups that are scattered over the array, solved whole
/// and in parts.
/// </summary>
internal static class DecompositionSuite
{
    private const int Dimensions = 1_000;
    private const int GroupSize = 20;
    private const int Budget = 1_000_000;

    private static readonly (string Title, string Algorithm)[] Contenders =
    [
        ("pso", "pso"),
        ("mspso, nodes", "{name: mspso, decomposition: nodes, parts: 50}"),
        ("mspso, structure from the formula", "{name: mspso, decomposition: structure}"),
        ("mspso, structure from evaluations", "{name: mspso, decomposition: structure, grouping: evaluations}"),
    ];

    /// <summary>The argument is the seed of the runs.</summary>
    public static async Task Run(string[] arguments)
    {
        var seed = long.Parse(arguments.FirstOrDefault() ?? "1", CultureInfo.InvariantCulture);
        var random = new Rng(seed: 1);
        int[] genes = [.. Enumerable.Range(0, Dimensions)];
        random.Shuffle<int>(genes);
        int[][] groups = [.. genes.Chunk(GroupSize)];
        var problem = Problem(groups, [.. genes.Select(_ => random.NextDouble(-80, 80))]);

        Table.Begin(
            $"Schwefel 1.2 in {groups.Length} groups, {Budget:N0} evaluations, seed {seed}",
            ["Algorithm", "Error", "Groups found", "Survey"]);
        foreach (var (title, algorithm) in Contenders)
        {
            var text = $"{{problem: {problem}, algorithm: {algorithm}, stop: {{evaluations: {Budget}}}}}";
            var job = JobReader.Read(new JobSource("groups.yaml", text));
            var result = await new InProcessRun(job.WithSeed(seed)).Finish();
            var labels = groups.Select(group => Part.Of(group, job.Problem.Space).Label);
            var found = labels.Count(label => result.Islands.Any(island => island.Part == label));
            var groupingCost = result.Islands.Where(island => island.Kind == "surveyor").Sum(island => island.Evaluations);
            Table.Row(title, $"{result.Best?.Objectives["objective"]:G3}", $"{found} of {groups.Length}", $"{groupingCost:N0}");
        }

        Console.WriteLine("\nThe mark: structure finds every group, and ends at least 100 times closer than pso.");
    }

    private static string Problem(int[][] groups, double[] optimum)
    {
        var terms = groups.Select(group => $"sum(cumsum(z[[{string.Join(", ", group)}]])^2)");
        var variables = $"{{x: {{min: -100, max: 100, size: {Dimensions}}}}}";
        var shifted = $"x - [{string.Join(", ", optimum)}]";
        return $"{{variables: {variables}, let: {{z: '{shifted}'}}, minimize: '{string.Join(" + ", terms)}'}}";
    }
}
