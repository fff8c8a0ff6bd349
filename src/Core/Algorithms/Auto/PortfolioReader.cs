using OptCluster.Algorithms.Configuration;
using OptCluster.Algorithms.Lshade;
using OptCluster.Algorithms.Surrogate;
using OptCluster.Input;
using OptCluster.Model;
using OptCluster.Operators.Discrete;
using OptCluster.Operators.Restarts;
using OptCluster.Search;

namespace OptCluster.Algorithms.Auto;

/// <summary>
/// Sets up <c>auto</c> for one objective over reals, integers and choices, from the problem's size and the job's limits.
/// </summary>
internal sealed class PortfolioReader(AlgorithmRequest request)
{
    private const int MostSurrogateFeatures = 60;
    private const int MostSurrogateConstraints = 200;
    private const int MostSurrogateBatch = 256;

    private readonly Problem problem = request.Problem;
    private readonly FreeGenes free = new(request.Problem.Space);

    public Algorithm Read()
    {
        var budget = request.ReadHorizon();
        var candidates = new Roles(problem, free, budget);
        var members = request.Edition.PortfolioMembers;
        var usualIslands = candidates.Choose(members, LshadeBlueprint.LeastPopulation, islands: 1).Count;
        var islands = request.ReadIslands(usualIslands);
        var usualPopulation = problem.IsExpensive ? request.Edition.ProgramPopulation : LshadeBlueprint.LeastPopulation;
        var population = request.ReadPopulation(usualPopulation, LshadeBlueprint.LeastPopulation, islands);

        // The surrogate and the exhaustive search have one island each, so extra islands multiply their batch instead.
        var batch = (long)population * ((islands + usualIslands - 1) / usualIslands);
        if (!request.Options.Flag("surrogate", fallback: false) && TryingEveryPoint(budget, batch) is { } exhaustive)
        {
            request.Options.Resolved["method"] = "exhaustive";
            return exhaustive;
        }

        var roles = candidates.Choose(members, population, islands);
        var genes = free.All.Length;
        var firstRound = budget is null ? Horizon.Guess(request.Stop, genes) : 10_000L * Math.Max(4, genes);
        var polish = 8L * (free.Reals.Length + 6);
        request.Options.Resolved["method"] = "portfolio";
        return new Portfolio(
            [.. Enumerable.Range(0, islands).Select(island => roles[island % roles.Count])],
            new Horizon(budget, request.Stop.Generations, firstRound),
            ReadOpening(budget, batch, polish),
            polish);
    }

    /// <summary>
    /// The search that scores every point of the space. Null if the job's limits might not allow that, or if an ordinary
    /// search would be likely to stop sooner.
    /// </summary>
    private Exhaustive? TryingEveryPoint(long? budget, long batch)
    {
        var stop = request.Stop;
        var smallSpace = problem.IsExpensive ? 256 : 100_000;
        var mayStopEarly = stop is not { Target: null, Time: null };
        var affordable = Math.Min(budget ?? smallSpace, mayStopEarly ? smallSpace : 10_000_000);
        affordable = Math.Min(affordable, stop.Stall ?? long.MaxValue);
        var points = new DistinctPoints(problem.Space, affordable).Count;

        var capacity = Limits.IslandNumbers / (problem.Space.Dimensions + problem.Layout.Width);
        var size = (int)Math.Min(Math.Max(batch, 64), capacity);
        var fitsInGenerations = stop.Generations is not { } generations || points <= size * (generations + 1.0);
        return points <= affordable && fitsInGenerations ? new Exhaustive((long)points, size) : null;
    }

    private Opening? ReadOpening(long? budget, long batch, long polish)
    {
        var allowance = Math.Clamp(100L * free.All.Length, 300, 1_500);
        var canModel = Neighbourhood.FeaturesOf(problem.Space, free) <= MostSurrogateFeatures
            && problem.Constraints.Length <= MostSurrogateConstraints;
        var isWanted = canModel && batch <= MostSurrogateBatch && (problem.IsExpensive || budget <= allowance);
        if (!request.Options.Flag("surrogate", isWanted))
        {
            return null;
        }

        if (!canModel)
        {
            throw request.Options.Refuse(
                "surrogate",
                $"can model at most {MostSurrogateFeatures} numbers and values of choices, " +
                $"and {MostSurrogateConstraints} constraints. Leave it out.");
        }

        var island = new SurrogateBlueprint((int)Math.Min(batch, MostSurrogateBatch));
        if (budget is not { } all || all > 2 * allowance)
        {
            return new Opening(island, allowance);
        }

        // A polish by finite differences is left out where it could take only a step or two.
        var hasPolish = free.Reals.Length > 0 && 3 * polish <= all;
        return new Opening(island, hasPolish ? all - Math.Min(polish, all / 6) : all);
    }
}
