using OptCluster.Algorithms.Surrogate;
using OptCluster.Operators.Restarts;
using OptCluster.Search;

namespace OptCluster.Algorithms.Auto;

/// <summary>The first evaluations of a job that has few or dear ones, which go to the surrogate alone.</summary>
internal sealed record Opening(SurrogateBlueprint Island, long Evaluations);

/// <summary>Unlike methods that share one budget, a member to each island.</summary>
internal sealed class Portfolio(IReadOnlyList<Role> roles, Horizon horizon, Opening? opening, long polish) : Algorithm
{
    public IReadOnlyList<Role> Roles => roles;

    public Horizon Horizon => horizon;

    public Opening? Opening => opening;

    /// <summary>The evaluations that a polish of the best point needs.</summary>
    public long Polish => polish;

    /// <summary>The members' first batches together.</summary>
    public int Batches
    {
        get
        {
            var round = horizon.RoundFrom(opening?.Evaluations ?? 0, 0, horizon.FirstRound);
            var shares = roles.Sum(role => role.Share);
            return roles.Sum(role => role.Batch(round with { Evaluations = (long)(round.Evaluations * role.Share / shares) }));
        }
    }

    public override int Width => opening?.Island.Batch ?? Batches;

    public override Coordination Coordinate(AlgorithmContext context) => new PortfolioCoordination(this, context);
}
