using System.Globalization;
using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Model;
using OptCluster.Model.Fronts;
using OptCluster.Search;

namespace OptCluster.Algorithms.Configuration;

/// <summary>An algorithm in the catalogue: its name, the problems that it takes, and the reader of its options.</summary>
internal sealed record AlgorithmEntry(
    string Name,
    string Summary,
    ProblemTraits Handles,
    Func<AlgorithmRequest, Algorithm> Configure)
{
    public bool CanSolve(Problem problem) => (problem.Traits & ~Handles) == ProblemTraits.None;
}

/// <summary>
/// What an algorithm is configured from. <see cref="Stop"/> is as it was at the start, even when a run is extended.
/// </summary>
internal sealed record AlgorithmRequest(Section Options, Problem Problem, StopRules Stop, Edition Edition)
{
    public int ReadIslands(int fallback) => Options.Integer("islands", fallback, 1, Limits.Islands);

    /// <summary>Reads the size of one island, and refuses a job that would not fit in memory.</summary>
    public int ReadPopulation(int fallback, int min, int islands)
    {
        var population = Options.Integer("population", fallback, min, Limits.Population);
        CheckSize("population", population, islands);
        return population;
    }

    /// <summary>Reads the most points that a front may hold.</summary>
    public int ReadArchive(int islands)
    {
        var archive = Options.Integer("archive", ParetoArchive.DefaultCapacity, 2, Limits.Front);
        CheckSize("archive", Problem.Objectives.Length > 1 ? archive : 1, islands);
        return archive;
    }

    public void CheckSize(string key, long population, int islands)
    {
        var width = Problem.Space.Dimensions + Problem.Layout.Width;
        if (population * width > Limits.IslandNumbers || population * width * islands > Limits.JobNumbers)
        {
            throw Options.Refuse(key, string.Create(
                CultureInfo.InvariantCulture,
                $"is too large: {islands:N0} islands of {population:N0} points of {width:N0} numbers pass the limit of " +
                $"{Limits.IslandNumbers:N0} numbers an island or {Limits.JobNumbers:N0} a job. Use fewer or smaller islands."));
        }
    }

    /// <summary>The evaluations to plan for: the <c>horizon</c> option, or else the budget, or else null.</summary>
    public long? ReadHorizon() => Stop.Evaluations is { } budget
        ? Options.Count("horizon", budget, 1, long.MaxValue)
        : Options.OptionalCount("horizon", 1, long.MaxValue);
}
