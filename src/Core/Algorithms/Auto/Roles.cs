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
/// <param name="Share">Its base share of the budget, before any credit for improving the best point.</param>
/// <param name="ClosingShare">Its base share in the closing stage of a round.</param>
/// <param name="Batch">About how many points it asks for at once, given its pace.</param>
/// <param name="Blueprint">Its island, given its pace.</param>
internal sealed record Role(double Share, double ClosingShare, Func<Pace, int> Batch, Func<Pace, IslandBlueprint> Blueprint)
{
    /// <summary>
    /// Whether its population shrinks on a schedule over the round. Such a population would converge too soon if it were sent
    /// another member's best point early.
    /// </summary>
    public bool IsScheduled { get; init; }

    /// <summary>
    /// The member is sent the job's best point once at most this share of the round remains before the closing stage,
    /// and throughout that stage.
    /// </summary>
    public double MigrationShare { get; init; } = 1;
}

/// <summary>Chooses the portfolio's members, and their shares, from the problem and the budget.</summary>
/// <param name="problem">One objective over reals, integers and choices.</param>
/// <param name="free">Its free genes.</param>
/// <param name="budget">The job's evaluations, if it has a limit on them.</param>
internal sealed class Roles(Problem problem, FreeGenes free, long? budget)
{
    private const int MostCoordinateBatch = 64;

    private readonly int genes = Math.Max(1, free.All.Length);

    /// <summary>Rises from 0, where there are too few evaluations per gene for a large population to converge, to 1.</summary>
    private double BudgetFactor
    {
        get
        {
            if (budget is not { } evaluations)
            {
                return genes <= CmaesBlueprint.MostCorrelatedGenes ? 1 : 0;
            }

            var perGene = evaluations / (double)genes;
            return Math.Clamp((perGene - 1_000) / 4_000, 0, 1);
        }
    }

    /// <summary>Rises from 0 at ten genes to 1 at thirty. Over that range L-SRTDE overtakes L-SHADE.</summary>
    private double SizeFactor => Math.Clamp((genes - 10) / 20.0, 0, 1);

    /// <summary>L-SRTDE's share of a large budget. With a smaller budget, part or all of this share goes to CMA-ES.</summary>
    private double SuccessRateShare => 0.42 + (0.18 * SizeFactor);

    /// <summary>
    /// The roles of the members that suit the problem. Each asks for at least <paramref name="population"/> points at once.
    /// </summary>
    public List<Role> Choose(IEnumerable<string> members, int population, int islands) =>
        [.. members.Select(member => RoleOf(member, population, islands)).OfType<Role>()];

    private Role? RoleOf(string member, int population, int islands) => member switch
    {
        "lshade" => Lshade(population, islands),
        "sqp" => Curvature.Exists(free.Reals.Length, problem) ? Sqp(population) : null,
        "cmaes" => Cmaes(population, islands),
        "coordinate" => Coordinate(population),
        "lsrtde" => BudgetFactor > 0 ? Lsrtde(population, islands) : null,
        _ => throw new ArgumentOutOfRangeException(nameof(member), member, "The portfolio has no such member."),
    };

    private Role Lshade(int population, int islands) =>
        Differential(Adaptation.History, 0.55 - (0.32 * SizeFactor), population, islands) with { MigrationShare = 0.12 };

    private Role Lsrtde(int population, int islands) =>
        Differential(Adaptation.SuccessRate, BudgetFactor * SuccessRateShare, population, islands) with { MigrationShare = 0 };

    private Role Differential(Adaptation adaptation, double share, int population, int islands)
    {
        LshadeBlueprint Island(Pace pace) => LshadeBlueprint.For(problem, adaptation, pace, population, islands);
        int Batch(Pace pace) => Island(pace).SizeFor(pace.Evaluations);

        return new Role(share, ClosingShare: 0.05, Batch, Island) { IsScheduled = true };
    }

    private Role Sqp(int population)
    {
        // A descent's cost grows with the square of the dimension, so a large share pays only where there are few reals.
        var share = Math.Clamp(3.0 / free.Reals.Length / free.Reals.Length, 0.025, 0.2);
        var batch = Math.Clamp(free.Reals.Length, 4, Slopes.MostGenesPerBatch);
        return new Role(share, ClosingShare: 0.4, _ => batch, _ => new SqpBlueprint(population));
    }

    private Role Cmaes(int population, int islands)
    {
        var share = 0.05 + (0.07 * SizeFactor) + ((1 - BudgetFactor) * SuccessRateShare);
        var samples = Math.Max(population, (int)((1 + BudgetFactor) * LearningRates.UsualPopulation(genes)));
        CmaesBlueprint Island(Pace pace) => CmaesBlueprint.For(problem, samples, islands) with { Growth = 3 };

        return new Role(share, ClosingShare: 0.3, _ => samples, Island);
    }

    private Role Coordinate(int population)
    {
        var share = free.Discrete.Length > 1 ? 0.25 : 0.025 + (0.1 * (1 - BudgetFactor));
        var moves = Math.Max(population, Math.Min(genes, MostCoordinateBatch));
        return new Role(share, ClosingShare: 0.15, _ => moves, _ => new CoordinateBlueprint(moves));
    }
}
