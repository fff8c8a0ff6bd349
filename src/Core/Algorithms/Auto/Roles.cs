using OptCluster.Algorithms.Cmaes;
using OptCluster.Algorithms.Lshade;
using OptCluster.Algorithms.Sqp;
using OptCluster.Model;
using OptCluster.Operators.Discrete;
using OptCluster.Operators.Gradients;
using OptCluster.Operators.Restarts;
using OptCluster.Search;

namespace OptCluster.Algorithms.Auto;

/// <summary>A method's place in the portfolio.</summary>
/// <param name="Share">Its claim on the budget while no member is improving on the best.</param>
/// <param name="ClosingShare">The same at the end of a round.</param>
/// <param name="Batch">About how many points it asks for at once, given its pace.</param>
/// <param name="Blueprint">Its island, given its pace.</param>
internal sealed record Role(double Share, double ClosingShare, Func<Pace, int> Batch, Func<Pace, IslandBlueprint> Blueprint)
{
    /// <summary>Whether it is a population with a schedule, which another member's best point would draw together too soon.</summary>
    public bool IsScheduled { get; init; }

    /// <summary>The last share of a round in which it is sent the best point.</summary>
    public double OpenShare { get; init; } = 1;
}

/// <summary>Chooses the portfolio's members, and their shares, from the problem and the budget.</summary>
/// <param name="problem">One objective over reals, integers and choices.</param>
/// <param name="free">Its free genes.</param>
/// <param name="budget">The job's evaluations, if it has a limit on them.</param>
internal sealed class Roles(Problem problem, FreeGenes free, long? budget)
{
    private const int MostCoordinateBatch = 64;

    private readonly int genes = Math.Max(1, free.All.Length);

    /// <summary>From 0, where there are too few evaluations a gene for a large population to close in, to 1.</summary>
    private double Plenty =>
        budget is { } all ? Math.Clamp(((all / (double)genes) - 1_000) / 4_000, 0, 1) : genes <= CmaesBlueprint.MostCorrelatedGenes ? 1 : 0;

    /// <summary>From 0 at ten genes to 1 at thirty, over which steering by the success rate overtakes steering by history.</summary>
    private double Bulk => Math.Clamp((genes - 10) / 20.0, 0, 1);

    /// <summary>The share of the success-rate population. What it cannot use for want of evaluations goes to CMA-ES.</summary>
    private double SuccessRateShare => 0.42 + (0.18 * Bulk);

    /// <summary>Those of the members that suit the problem. Each asks for at least <paramref name="population"/> points at once.</summary>
    public List<Role> Choose(IEnumerable<string> members, int population, int islands) =>
        [.. members.Select(member => RoleOf(member, population, islands)).OfType<Role>()];

    private Role? RoleOf(string member, int population, int islands) => member switch
    {
        "lshade" => Differential(Adaptation.History, 0.55 - (0.32 * Bulk), population, islands) with { OpenShare = 0.12 },
        "sqp" => Curvature.Exists(free.Reals.Length, problem) ? Sqp(population) : null,
        "cmaes" => Cmaes(population, islands),
        "coordinate" => Coordinate(population),
        "lsrtde" => Plenty > 0 ? Differential(Adaptation.SuccessRate, Plenty * SuccessRateShare, population, islands) : null,
        _ => throw new ArgumentOutOfRangeException(nameof(member), member, "The portfolio has no such member."),
    };

    private Role Differential(Adaptation adaptation, double share, int population, int islands)
    {
        LshadeBlueprint Island(Pace pace) => LshadeBlueprint.For(problem, adaptation, pace, population, islands);
        return new Role(share, 0.05, pace => Island(pace).SizeFor(pace.Evaluations), Island) { IsScheduled = true, OpenShare = 0 };
    }

    private Role Sqp(int population)
    {
        // A descent costs about the square of the dimension, so with few reals a share buys many starts.
        var share = Math.Clamp(3.0 / free.Reals.Length / free.Reals.Length, 0.025, 0.2);
        var batch = Math.Clamp(free.Reals.Length, 4, Slopes.MostGenesPerBatch);
        return new Role(share, 0.4, _ => batch, _ => new SqpBlueprint(population));
    }

    private Role Cmaes(int population, int islands)
    {
        var share = 0.05 + (0.07 * Bulk) + ((1 - Plenty) * SuccessRateShare);
        var samples = Math.Max(population, (int)((1 + Plenty) * LearningRates.UsualPopulation(genes)));
        return new Role(share, 0.3, _ => samples, _ => CmaesBlueprint.For(problem, samples, islands) with { Growth = 3 });
    }

    private Role Coordinate(int population)
    {
        var share = free.Discrete.Length > 1 ? 0.25 : 0.025 + (0.1 * (1 - Plenty));
        var moves = Math.Max(population, Math.Min(genes, MostCoordinateBatch));
        return new Role(share, 0.15, _ => moves, _ => new CoordinateBlueprint(moves));
    }
}
