using OptCluster.Model;

namespace OptCluster.Search;

/// <summary>The part of a job that decides its answer, which is all that the epoch loop and the islands know of it.</summary>
internal sealed record SearchSpec(Problem Problem, Algorithm Algorithm, long Seed, StopRules Stop)
{
    /// <summary>The values of the points to start from.</summary>
    public IReadOnlyList<double[]> Starts { get; init; } = [];

    /// <summary>The minimised point up to which hypervolumes are measured, if the job gives one.</summary>
    public double[]? Reference { get; init; }

    /// <summary>
    /// Converts between a standing and the figure that the user reads, either way.
    /// A front's figure is its hypervolume, which is maximised.
    /// </summary>
    public double Orient(double standing) =>
        Problem.Objectives.Length == 1 ? Problem.Objectives[0].Orient(standing) : 0 - standing;

    public bool MeetsTarget(Fitness standing) =>
        Stop.Target is { } target && standing.IsFeasible && standing.Objective <= Orient(target);
}
