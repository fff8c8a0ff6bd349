using OptCluster.Algorithms.Surrogate;
using OptCluster.Operators.Restarts;
using OptCluster.Search;

namespace OptCluster.Algorithms.Auto;

/// <summary>The first evaluations of a job whose evaluations are few or slow. The surrogate island spends them alone.</summary>
internal sealed record Opening(SurrogateBlueprint Island, long Evaluations);

/// <summary>Several different methods that share one budget. Each is called a member, and runs on an island of its own.</summary>
internal sealed class Portfolio(IReadOnlyList<Role> roles, Horizon horizon, Opening? opening, long polish) : Algorithm
{
    public IReadOnlyList<Role> Roles => roles;

    public Horizon Horizon => horizon;

    public Opening? Opening => opening;

    /// <summary>The evaluations that a polish of the best point needs.</summary>
    public long Polish => polish;

    /// <summary>The sum of the members' first batch sizes.</summary>
    public int Batches
    {
        get
        {
            var round = horizon.RoundFrom(opening?.Evaluations ?? 0, 0, horizon.FirstRound);
            var totalShare = roles.Sum(role => role.Share);
            Pace PaceOf(Role role) => round with { Evaluations = (long)(round.Evaluations * role.Share / totalShare) };

            return roles.Sum(role => role.Batch(PaceOf(role)));
        }
    }

    public override int Width => opening?.Island.Batch ?? Batches;

    public override Coordination Coordinate(AlgorithmContext context) => new PortfolioCoordination(this, context);
}
