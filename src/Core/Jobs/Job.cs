using System.Text.Json.Nodes;
using OptCluster.Jobs;
using OptCluster.Problems;
using OptCluster.Search;

namespace OptCluster;

/// <summary>A checked job: a problem, an algorithm with its settings, a seed and the rules for stopping.</summary>
public sealed class Job
{
    internal Job(string name, long seed, Problem problem, Algorithm algorithm, JsonObject algorithmSettings, StopRules stop)
    {
        Name = name;
        Seed = seed;
        Problem = problem;
        Algorithm = algorithm;
        AlgorithmSettings = algorithmSettings;
        Stop = stop;
    }

    /// <summary>The job's name.</summary>
    public string Name { get; }

    /// <summary>The seed, which with the rest of the job decides the answer.</summary>
    public long Seed { get; }

    internal Problem Problem { get; }

    internal Algorithm Algorithm { get; }

    /// <summary>The algorithm's name and every setting, defaults included.</summary>
    internal JsonObject AlgorithmSettings { get; }

    internal StopRules Stop { get; }

    /// <summary>The values of the points to start from.</summary>
    internal IReadOnlyList<double[]> Starts { get; init; } = [];

    /// <summary>For several objectives: the minimised point up to which hypervolumes are measured, if the job gives one.</summary>
    internal double[]? Reference { get; init; }

    /// <summary>What this job can be read from again, in any process; null for a job built in code.</summary>
    internal JobSource? Source { get; init; }

    internal JobSource RequireSource() => Source ?? throw new InvalidOperationException("A job that was built in code cannot be sent or stored.");

    /// <summary>The same job for another trial. The problem and the algorithm are immutable, and so are shared.</summary>
    internal Job WithSeed(long seed) =>
        new(Name, seed, Problem, Algorithm, AlgorithmSettings, Stop)
        {
            Starts = Starts,
            Reference = Reference,
            Source = Source is null ? null : Source with { Seed = seed },
        };

    /// <summary>Converts between a standing and the figure that the user reads, either way. A front's is its hypervolume, which is maximised.</summary>
    internal double Orient(double standing) => Problem.Objectives.Length == 1 ? Problem.Objectives[0].Orient(standing) : 0 - standing;

    internal bool MeetsTarget(Fitness standing) => Stop.Target is { } target && standing.IsFeasible && standing.Objective <= Orient(target);
}
