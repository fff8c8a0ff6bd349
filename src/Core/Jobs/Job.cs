using System.Text.Json.Nodes;
using OptCluster.Input;
using OptCluster.Input.Files;
using OptCluster.Jobs;
using OptCluster.Model;
using OptCluster.Programs;
using OptCluster.Programs.Plugins;
using OptCluster.Search;

namespace OptCluster;

/// <summary>A checked job: a problem, an algorithm with its settings, a seed and the rules for stopping.</summary>
public sealed class Job
{
    private const string ParsedName = "job";

    internal Job(string name, SearchSpec spec, JsonObject algorithmSettings)
    {
        Name = name;
        Spec = spec;
        AlgorithmSettings = algorithmSettings;
    }

    /// <summary>The job's name.</summary>
    public string Name { get; }

    /// <summary>The seed, which with the rest of the job decides the answer.</summary>
    public long Seed => Spec.Seed;

    /// <summary>What in the job is legal, but probably not what its author meant.</summary>
    public IReadOnlyList<JobWarning> Warnings { get; internal init; } = [];

    internal SearchSpec Spec { get; }

    internal Problem Problem => Spec.Problem;

    internal Algorithm Algorithm => Spec.Algorithm;

    internal StopRules Stop => Spec.Stop;

    /// <summary>The algorithm's name and every setting, defaults included.</summary>
    internal JsonObject AlgorithmSettings { get; }

    /// <summary>What this job can be read from again, in any process; null for a job built in code.</summary>
    internal JobSource? Source { get; init; }

    internal JobSource RequireSource() =>
        Source ?? throw new InvalidOperationException("A job that was built in code cannot be sent or stored.");

    /// <summary>Reads a job file, in YAML or JSON, and the files that it names.</summary>
    /// <param name="path">The job file.</param>
    /// <param name="overrides">
    /// Changes to the file, each as the console's <c>--set</c> takes it: <c>stop.evaluations=5000</c>.
    /// </param>
    /// <exception cref="InputException">The job has a mistake, or a file cannot be read.</exception>
    public static Job Load(string path, params IEnumerable<string> overrides) => JobReader.Load(path, seed: null, overrides);

    /// <summary>Reads a job from its text. Paths in it are relative to the current directory.</summary>
    /// <exception cref="InputException">The job has a mistake.</exception>
    public static Job Parse(string text) => JobReader.Read(new JobSource(ParsedName, text), JobFiles.In(""));

    /// <summary>
    /// Reads a job whose points are scored by a function. The job's formulas know the function's result as
    /// <c>value</c>, which by default is minimised.
    /// </summary>
    /// <param name="text">A job with <c>variables</c>.</param>
    /// <param name="objective">
    /// May be called from several threads at once. An exception, NaN or an infinity fails that evaluation.
    /// </param>
    /// <exception cref="InputException">The job has a mistake.</exception>
    public static Job Parse(string text, Func<Evaluation, double> objective)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return Parse(
            text,
            [OutputLayout.DefaultName],
            evaluation => evaluation.Report(OutputLayout.DefaultName, objective(evaluation)));
    }

    /// <summary>
    /// Reads a job whose points are scored by a function with several outputs, which the job's objectives
    /// and constraints can name.
    /// </summary>
    /// <param name="text">A job with <c>variables</c>.</param>
    /// <param name="outputs">The names of the numbers that the function reports.</param>
    /// <param name="objective">May be called from several threads at once. An exception fails that evaluation.</param>
    /// <exception cref="InputException">The job has a mistake.</exception>
    public static Job Parse(string text, IEnumerable<string> outputs, Action<Evaluation> objective)
    {
        ArgumentNullException.ThrowIfNull(objective);
        var layout = new OutputLayout(outputs.Select(name => new Output(name, 1, IsArray: false)));
        return JobReader.Read(
            new JobSource(ParsedName, text),
            JobFiles.In(""),
            (problem, files) => new DelegateProblem(OutputProblem.ReadFormulas(problem, files, layout), layout, objective));
    }

    /// <summary>The same job with another seed, as for another trial.</summary>
    public Job WithSeed(long seed) => new(Name, Spec with { Seed = seed }, AlgorithmSettings)
    {
        Source = Source is null ? null : Source with { Seed = seed },
        Warnings = Warnings,
    };
}
