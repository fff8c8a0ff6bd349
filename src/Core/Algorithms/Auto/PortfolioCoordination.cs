using OptCluster.Algorithms.Lshade;
using OptCluster.Model;
using OptCluster.Operators.Restarts;
using OptCluster.Search;

namespace OptCluster.Algorithms.Auto;

/// <summary>
/// Divides each epoch's evaluations among the members. A member gets a base share, plus a bonus for recently improving the
/// job's best point. It runs once it is owed an evaluation. Generations are never split, so it may overspend, and the excess
/// comes out of its later shares. Each round ends with a closing stage, which polishes the best point.
/// </summary>
internal sealed class PortfolioCoordination(Portfolio portfolio, AlgorithmContext context) : Coordination
{
    private const int EpochsPerRound = 60;
    private const int ClosingEpochs = 5;
    private const double LeastGain = 1e-9;

    // The usual share of a round that its closing stage takes.
    private const double ClosingShare = 0.03;

    // A member that reports Unproven earns full credit until it has spent this share of a round.
    private const double GraceShare = 0.3;

    // The share of the top speed that is kept from one epoch to the next.
    private const double SpeedRetention = 0.6;

    // The weight of a member's latest order in the moving average that is its credit.
    private const double CreditRate = 0.4;

    // What full credit adds to a member's share, on a scale where the base shares add up to one.
    private const double CreditWeight = 0.8;

    private readonly State state = context.State(() => new State
    {
        Members = [.. portfolio.Roles.Select(_ => new Member())],
    });

    private readonly Rounds rounds = new(portfolio.Horizon, context);
    private readonly int batches = portfolio.Batches;

    public override void Plan(EpochPlan plan)
    {
        ChargeAndCredit(plan);
        if (portfolio.Opening is { } opening && plan.Evaluations < opening.Evaluations)
        {
            ContinueOpening(opening, plan);
            return;
        }

        if (portfolio.Opening is not null && !plan.Islands[0].IsRetired)
        {
            plan.Retire(0);
        }

        var stage = NextStage(plan);
        var shares = Shares(stage.Pace.IsClosing);
        Deal(shares, stage.Evaluations);
        foreach (var (index, member) in state.Members.Index())
        {
            if (stage.Pace.StartsRound && member.Island is not null)
            {
                member.IsNewToRound = true;
            }

            if (member.Owed >= 1 && shares[index] > 0)
            {
                plan.Send(OrderFor(member, portfolio.Roles[index], shares[index], stage, plan));
            }
        }
    }

    private static void ContinueOpening(Opening opening, EpochPlan plan)
    {
        var left = opening.Evaluations - plan.Evaluations;
        var cost = Math.Min(plan.DefaultEpochCost, Math.Min(left, 10L * opening.Island.Batch));
        var island = plan.IsFirst ? plan.AddIsland(opening.Island) : 0;
        plan.Send(Order.ToSpend(island, cost));
    }

    /// <summary>Charges each member for its last order, and credits it by its speed relative to the top speed.</summary>
    private void ChargeAndCredit(EpochPlan plan)
    {
        var fastest = plan.Reports.Select(SpeedOf).DefaultIfEmpty().Max();
        state.TopSpeed = Math.Max(fastest, SpeedRetention * state.TopSpeed);
        var members = state.Members.Where(member => member.Island is not null).ToDictionary(member => member.Island ?? 0);
        foreach (var report in plan.Reports)
        {
            if (members.TryGetValue(report.Island, out var member))
            {
                var spent = report.Parts / context.Problem.PartsPerEvaluation;
                member.Owed = Math.Min(0, member.Owed - spent);
                member.Batch = spent / Math.Max(1, report.Generations);
                member.Credit += CreditRate * (CreditFor(report, plan) - member.Credit);
            }
        }

        state.Standing = plan.Best.Count > 0 ? plan.Best.FitnessOf(0) : Fitness.Failed;
    }

    /// <summary>How much an order improved on the job's best point, per evaluation.</summary>
    private double SpeedOf(Report report) => report.Standing.ClearlyBeats(state.Standing, LeastGain)
        ? RateMemory.Gain(state.Standing, report.Standing) / Math.Max(1, report.Parts)
        : 0;

    /// <summary>The credit that one order earns, from 0 to 1.</summary>
    private double CreditFor(Report report, EpochPlan plan)
    {
        if (report.Payload is Unproven && plan.Islands[report.Island].Parts < GraceShare * rounds.Length)
        {
            return 1;
        }

        return state.TopSpeed > 0 ? SpeedOf(report) / state.TopSpeed : 0;
    }

    private Stage NextStage(EpochPlan plan)
    {
        var round = rounds.Advance(plan);
        var generationLimit = portfolio.Horizon.Generations ?? int.MaxValue;
        var closingEvaluations = ClosingEvaluations(plan);
        var closingGenerations = generationLimit / 10;
        var isClosing = round.Evaluations <= closingEvaluations || round.Generations <= closingGenerations;
        var pace = isClosing
            ? round with { IsClosing = true }
            : round with
            {
                Evaluations = round.Evaluations - closingEvaluations,
                Generations = round.Generations - closingGenerations,
            };

        var longestEpoch = isClosing ? closingEvaluations / ClosingEpochs : rounds.Length / EpochsPerRound;
        var wanted = context.Problem.IsExpensive ? batches : Math.Min(plan.DefaultEpochCost * state.Members.Length, longestEpoch);
        var evaluations = Math.Min(pace.Evaluations, wanted);
        var generations = Math.Min(pace.Generations, generationLimit / EpochsPerRound);
        return new Stage(pace, evaluations, (int)Math.Clamp(generations, 1, int.MaxValue));
    }

    /// <summary>The length of the current round's closing stage. A round no longer than a polish is all closing stage.</summary>
    private long ClosingEvaluations(EpochPlan plan)
    {
        if (rounds.Length <= portfolio.Polish && plan.Best.Count > 0)
        {
            return rounds.Length;
        }

        return Math.Max((long)(ClosingShare * rounds.Length), Math.Min(portfolio.Polish, rounds.Length / 4));
    }

    /// <summary>Shares out an epoch's evaluations. If no member would then be owed one, it shares out more.</summary>
    private void Deal(double[] shares, long evaluations)
    {
        // The aim is 1.5 rather than 1, so that rounding cannot leave the member just short of a whole evaluation.
        var untilFirstIsDue = state.Members
            .Zip(shares, (member, share) => (1.5 - member.Owed) / share)
            .Where(double.IsFinite)
            .Min();
        foreach (var (member, share) in state.Members.Zip(shares))
        {
            member.Owed += share * Math.Max(evaluations, untilFirstIsDue);
        }
    }

    /// <summary>Each member's share of the next epoch (the resource vector). The shares add up to one.</summary>
    private double[] Shares(bool isClosing)
    {
        var baseShares = portfolio.Roles.Zip(state.Members, (role, member) => BaseShare(role, member, isClosing)).ToArray();
        var baseTotal = baseShares.Sum();
        var claims = baseShares
            .Zip(state.Members, (share, member) => (share / baseTotal) + (CreditWeight * member.Credit))
            .ToArray();
        var total = claims.Sum();
        return [.. claims.Select(claim => claim / total)];
    }

    private double BaseShare(Role role, Member member, bool isClosing)
    {
        if (!isClosing)
        {
            return role.Share;
        }

        // The closing stage is too short for a new population to be of use, so one starts only if there is no other member.
        var isTooLateToStart = role.IsScheduled && member.Island is null && state.Members.Length > 1;
        return isTooLateToStart ? 0 : role.ClosingShare;
    }

    private Order OrderFor(Member member, Role role, double share, Stage stage, EpochPlan plan)
    {
        var expected = role.IsScheduled ? Math.Max(share, role.Share / portfolio.Roles.Sum(each => each.Share)) : share;
        var allowance = role.IsScheduled && stage.Pace.IsClosing ? 0 : (long)(expected * stage.Pace.Evaluations);
        var pace = stage.Pace with { Evaluations = allowance, StartsRound = member.IsNewToRound };
        if (member.Island is not { } island)
        {
            island = plan.AddIsland(role.Blueprint(pace));
            member.Island = island;
            member.Batch = 2 * role.Batch(pace);
        }

        var takesImmigrants = stage.Pace.IsClosing || stage.Pace.Evaluations <= role.MigrationShare * rounds.Length;
        var isBestNew = state.Standing.Beats(member.LastSent) && state.Standing.Beats(plan.Islands[island].Standing);
        var sendsBest = takesImmigrants && isBestNew;
        if (sendsBest)
        {
            member.LastSent = state.Standing;
        }

        member.IsNewToRound = false;
        return new Order(island, stage.Generations, Math.Max((long)member.Owed, member.Batch))
        {
            EndsAtCost = true,
            Payload = pace,
            Immigrants = sendsBest ? plan.Best.Clone() : null,
        };
    }

    /// <summary>What is left of the round's current stage, and the evaluations and generations of its next epoch.</summary>
    private readonly record struct Stage(Pace Pace, long Evaluations, int Generations);

    [GenerateSerializer, Alias("auto.member")]
    internal sealed class Member
    {
        /// <summary>The index of the member's island, or null until its first order.</summary>
        [Id(0)]
        public int? Island { get; set; }

        /// <summary>From 0 to 1: a moving average of the member's speed relative to the top speed.</summary>
        [Id(1)]
        public double Credit { get; set; }

        /// <summary>The evaluations that the member may spend. Negative if it has overspent.</summary>
        [Id(2)]
        public double Owed { get; set; }

        /// <summary>The mean evaluations per generation in its last order.</summary>
        [Id(3)]
        public long Batch { get; set; }

        /// <summary>The fitness of the last point that the member was sent.</summary>
        [Id(4)]
        public Fitness LastSent { get; set; } = Fitness.Failed;

        /// <summary>Whether a round has begun since the member's last order.</summary>
        [Id(5)]
        public bool IsNewToRound { get; set; }
    }

    [GenerateSerializer, Alias("auto.coordination")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public required Member[] Members { get; init; }

        /// <summary>The job's best when the last orders were sent.</summary>
        [Id(1)]
        public Fitness Standing { get; set; } = Fitness.Failed;

        /// <summary>
        /// The highest recent gain per evaluation of any member. It fades over a few epochs, so that tiny gains which
        /// follow large ones earn little credit.
        /// </summary>
        [Id(2)]
        public double TopSpeed { get; set; }
    }
}
