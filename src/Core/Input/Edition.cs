namespace OptCluster.Input;

/// <summary>
/// The defaults of one release. A stored job is read from its text again whenever it resumes, and its saved state is matched to
/// its islands by position. It must be read with the defaults that it began with, since new defaults could misread that state.
/// </summary>
/// <remarks>
/// To change a default, make it a property here. Give the first edition the value that it has always had, and the current
/// edition the new one. A released edition's values never change.
/// </remarks>
internal sealed record Edition
{
    public static Edition First { get; } = new()
    {
        Name = "1.0",
        ProgramBudget = 1_000,
        ProgramPopulation = 8,
        PortfolioMembers = ["lshade", "sqp", "cmaes", "coordinate", "lsrtde"],
        WeighsConstraints = false,
        RepairsPoints = false,
        InfersOrderOfChoices = false,
        SendsRealsAsReals = false,
    };

    /// <summary>What a new job begins with.</summary>
    public static Edition Current { get; } = First with
    {
        Name = "1.1",
        WeighsConstraints = true,
        RepairsPoints = true,
        InfersOrderOfChoices = true,
        SendsRealsAsReals = true,
    };

    private static Edition[] All { get; } = [First, Current];

    public required string Name { get; init; }

    /// <summary>The evaluation budget of a program whose job has no rule that is sure to end it.</summary>
    public required long ProgramBudget { get; init; }

    /// <summary>The smallest batch of points that the default algorithm gives a program.</summary>
    public required int ProgramPopulation { get; init; }

    /// <summary>The kinds of island in the default algorithm's portfolio. A job with fewer islands drops the last.</summary>
    public required IReadOnlyList<string> PortfolioMembers { get; init; }

    /// <summary>Whether the search counts each violation as a share of its constraint's typical size.</summary>
    public required bool WeighsConstraints { get; init; }

    /// <summary>Whether points are moved onto equalities and linear constraints, and the default tolerance is scaled.</summary>
    public required bool RepairsPoints { get; init; }

    /// <summary>Whether a choice of numbers that rise or fall is ordered unless the job says otherwise.</summary>
    public required bool InfersOrderOfChoices { get; init; }

    /// <summary>Whether a program's JSON input gives a real that happens to be whole as <c>1.0</c>.</summary>
    public required bool SendsRealsAsReals { get; init; }

    public static Edition Of(JobSource source)
    {
        if (source.Edition is null)
        {
            return First;
        }

        return Array.Find(All, edition => edition.Name == source.Edition) ?? throw Unknown(source);
    }

    private static InputException Unknown(JobSource source) => new(
        new Place(source.FileName),
        $"the job began with the defaults of OptCluster {source.Edition}, which this version does not know. "
            + "Upgrade OptCluster to go on with it.");
}
