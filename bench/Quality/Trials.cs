using System.Globalization;
using OptCluster.Algorithms;
using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Model;
using OptCluster.Running;
using OptCluster.Search;

namespace OptCluster.Bench.Quality;

/// <summary>
/// Runs an experiment once for each seed.
/// The figures are kept under artifacts/, so an interrupted suite resumes where it stopped.
/// </summary>
internal static class Trials
{
    public const int UsualSeeds = 5;

    // Tuning used seeds below a hundred.
    public const int FirstSeed = 1001;

    /// <summary>Our figures are kept for one build of the library only.</summary>
    public static Task<double[]> Ours(string experiment, Func<int, Task<double>> trial, int seeds = UsualSeeds) =>
        RunOrRecall($"optcluster-{typeof(Job).Assembly.ManifestModule.ModuleVersionId:N}", experiment, seeds, trial);

    public static Task<double[]> Pagmo(string experiment, Func<int, double> trial, int seeds = UsualSeeds) =>
        RunOrRecall("pagmo", experiment, seeds, seed => Task.FromResult(trial(seed)));

    /// <summary>Runs the default algorithm with no options.</summary>
    public static Task<JobResult> RunAuto(Problem problem, long evaluations, int seed)
    {
        var stop = new StopRules(evaluations);
        var name = new ScalarNode(new Place("bench"), Catalogue.DefaultName);
        var (algorithm, settings) = Catalogue.Configure(name, problem, stop, Edition.Current);
        var job = new Job("bench", new SearchSpec(problem, algorithm, seed, stop), settings);
        return new InProcessRun(job).Finish().AsTask();
    }

    /// <summary>The best feasible objective, or infinity.</summary>
    public static double BestOf(JobResult result) =>
        result.Best is { Feasible: true } best ? best.Objectives.Values.Single() : double.PositiveInfinity;

    private static async Task<double[]> RunOrRecall(string solver, string experiment, int seeds, Func<int, Task<double>> trial)
    {
        var folder = Folders.Artifacts(Path.Combine("quality", solver));
        var path = Path.Combine(folder, $"{experiment}-seeds{FirstSeed}-{FirstSeed + seeds - 1}.txt");
        var saved = File.Exists(path) ? File.ReadLines(path) : [];
        var figures = saved.Select(line => double.Parse(line, CultureInfo.InvariantCulture)).ToList();
        foreach (var seed in Enumerable.Range(FirstSeed, seeds).Skip(figures.Count))
        {
            figures.Add(await trial(seed));
            await File.AppendAllLinesAsync(path, [figures[^1].ToString("R", CultureInfo.InvariantCulture)]);
        }

        return [.. figures];
    }
}
