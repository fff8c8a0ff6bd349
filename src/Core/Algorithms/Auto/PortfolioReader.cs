using OptCluster.Algorithms.Configuration;
using OptCluster.Algorithms.Lshade;
using OptCluster.Algorithms.Surrogate;
using OptCluster.Input;
using OptCluster.Model;
using OptCluster.Operators.Discrete;
using OptCluster.Operators.Restarts;
using OptCluster.Search;

namespace OptCluster.Algorithms.Auto;

/// <summary>Sets up <c>auto</c> for one objective over reals, integers and choices, from the problem's size and the job's limits.</summary>
internal sealed class PortfolioReader(AlgorithmRequest request)
{
    private const int MostModelFeatures = 60;
    private const int MostModelConstraints = 200;
    private const int MostModelBatch = 256;

    private readonly Problem problem = request.Problem;
    private readonly FreeGenes free = new(request.Problem.Space);

    public Algorithm Read()
    {
        var budget = request.ReadHorizon();
        var candidates = new Roles(problem, free, budget);
        var members = request.Edition.PortfolioMembers;
        var usual = candidates.Choose(members, LshadeBlueprint.LeastPopulation, islands: 1).Count;
        var islands = request.ReadIslands(usual);
        var usualPopulation = problem.IsExpensive ? request.Edition.ProgramPopulation : LshadeBlueprint.LeastPopulation;
        var population = request.ReadPopulation(usualPopulation, LshadeBlueprint.LeastPopulation, islands);

        // A method that runs on one island is widened by as much as the portfolio would have been.
        var batch = (long)population * ((islands + usual - 1) / usual);
        if (!request.Options.Flag("surrogate", fallback: false) && ExhaustiveBatch(budget, batch) is { } scoredAtOnce)
        {
            request.Options.Resolved["method"] = "exhaustive";
            return new Exhaustive((long)free.Points, scoredAtOnce);
        }

        var roles = candidates.Choose(members, population, islands);
        var firstRound = budget is null ? Horizon.Guess(request.Stop, free.All.Length) : 10_000L * Math.Max(4, free.All.Length);
        var polish = 8L * (free.Reals.Length + 6);
        request.Options.Resolved["method"] = "portfolio";
        return new Portfolio(
            [.. Enumerable.Range(0, islands).Select(island => roles[island % roles.Count])],
            new Horizon(budget, request.Stop.Generations, firstRound),
            ReadOpening(budget, batch, polish),
            polish);
    }

    /// <summary>The batch in which to score every point, or null if the job's limits might not allow that, or a search would stop sooner.</summary>
    private int? ExhaustiveBatch(long? budget, long batch)
    {
        var stop = request.Stop;
        var patience = problem.IsExpensive ? 256 : 100_000;
        var affordable = Math.Min(budget ?? patience, stop is { Target: null, Time: null } ? 10_000_000 : patience);
        affordable = Math.Min(affordable, stop.Stall ?? long.MaxValue);
        var points = (int)Math.Min(Math.Max(batch, 64), Limits.IslandNumbers / (problem.Space.Dimensions + problem.Layout.Width));
        return free.Points <= Math.Min(affordable, points * (stop.Generations + 1.0) ?? affordable) ? points : null;
    }

    private Opening? ReadOpening(long? budget, long batch, long polish)
    {
        var worthwhile = Math.Clamp(100L * free.All.Length, 300, 1_500);
        var isModelled = Neighbourhood.FeaturesOf(problem.Space, free) <= MostModelFeatures && problem.Constraints.Length <= MostModelConstraints;
        var isWanted = isModelled && batch <= MostModelBatch && (problem.IsExpensive || budget <= worthwhile);
        if (!request.Options.Flag("surrogate", isWanted))
        {
            return null;
        }

        if (!isModelled)
        {
            throw request.Options.Refuse(
                "surrogate", $"can model at most {MostModelFeatures} numbers and values of choices, and {MostModelConstraints} constraints. Leave it out.");
        }

        var island = new SurrogateBlueprint((int)Math.Min(batch, MostModelBatch));
        if (budget is not { } all || all > 2 * worthwhile)
        {
            return new Opening(island, worthwhile);
        }

        // A polish by finite differences is left out where it could take only a step or two.
        return new Opening(island, free.Reals.Length > 0 && 3 * polish <= all ? all - Math.Min(polish, all / 6) : all);
    }
}
