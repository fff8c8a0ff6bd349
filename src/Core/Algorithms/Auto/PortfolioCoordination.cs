using OptCluster.Algorithms.Lshade;
using OptCluster.Model;
using OptCluster.Operators.Restarts;
using OptCluster.Search;

namespace OptCluster.Algorithms.Auto;

/// <summary>
/// Deals each epoch's evaluations by a resource vector: a member's standing share, plus credit for lately improving the job's best.
/// A member runs when it is owed something, and pays back what a whole generation overdraws. Each round closes with a polish of the best.
/// </summary>
internal sealed class PortfolioCoordination(Portfolio portfolio, AlgorithmContext context) : Coordination
{
    private const int EpochsPerRound = 60;
    private const int ClosingEpochs = 5;
    private const double LeastGain = 1e-9;
    private const double ClosingShare = 0.03;
    private const double TrialShare = 0.3;
    private const double SpeedRetention = 0.6;
    private const double CreditRate = 0.4;

    // What full credit adds to a member's claim, where all the standing shares add up to one.
    private const double CreditWeight = 0.8;

    private readonly State state = context.State(() => new State { Members = [.. portfolio.Roles.Select(_ => new Member())] });
    private readonly Rounds rounds = new(portfolio.Horizon, context);
    private readonly int batches = portfolio.Batches;

    public override void Plan(EpochPlan plan)
    {
        Settle(plan);
        if (portfolio.Opening is { } opening && plan.Evaluations < opening.Evaluations)
        {
            var cost = Math.Min(plan.FreeEpochCost, Math.Min(opening.Evaluations - plan.Evaluations, 10L * opening.Island.Batch));
            plan.Send(Order.ToSpend(plan.IsFirst ? plan.AddIsland(opening.Island) : 0, cost));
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
            member.IsNewToRound |= stage.Pace.StartsRound && member.Island is not null;
            if (member.Owed >= 1 && shares[index] > 0)
            {
                plan.Send(OrderFor(member, portfolio.Roles[index], shares[index], stage, plan));
            }
        }
    }

    /// <summary>Charges each member for its last order, and credits it by how fast it improved on the best, against the fastest.</summary>
    private void Settle(EpochPlan plan)
    {
        double Speed(Report report) =>
            report.Standing.ClearlyBeats(state.Standing, LeastGain) ? RateMemory.Gain(state.Standing, report.Standing) / Math.Max(1, report.Parts) : 0;

        var fastest = state.TopSpeed = Math.Max(plan.Reports.Select(Speed).DefaultIfEmpty().Max(), SpeedRetention * state.TopSpeed);
        var members = state.Members.Where(member => member.Island is not null).ToDictionary(member => member.Island ?? 0);
        foreach (var report in plan.Reports)
        {
            if (members.TryGetValue(report.Island, out var member))
            {
                var spent = report.Parts / context.Problem.PartsPerEvaluation;
                member.Owed = Math.Min(0, member.Owed - spent);
                member.Batch = spent / Math.Max(1, report.Generations);
                var isOnTrial = report.Payload is Unproven && plan.Islands[report.Island].Parts < TrialShare * rounds.Length;
                member.Credit += CreditRate * ((isOnTrial ? 1 : fastest > 0 ? Speed(report) / fastest : 0) - member.Credit);
            }
        }

        state.Standing = plan.Best.Count > 0 ? plan.Best.FitnessOf(0) : Fitness.Failed;
    }

    private Stage NextStage(EpochPlan plan)
    {
        var round = rounds.Advance(plan);
        var closing = Math.Max((long)(ClosingShare * rounds.Length), Math.Min(portfolio.Polish, rounds.Length / 4));
        closing = rounds.Length <= portfolio.Polish && plan.Best.Count > 0 ? rounds.Length : closing;
        var generations = portfolio.Horizon.Generations ?? int.MaxValue;
        var isClosing = round.Evaluations <= closing || round.Generations <= generations / 10;
        var pace = isClosing
            ? round with { IsClosing = true }
            : round with { Evaluations = round.Evaluations - closing, Generations = round.Generations - (generations / 10) };
        var wanted = Math.Min(plan.FreeEpochCost * state.Members.Length, isClosing ? closing / ClosingEpochs : rounds.Length / EpochsPerRound);
        var evaluations = Math.Min(pace.Evaluations, context.Problem.IsExpensive ? batches : wanted);
        return new Stage(pace, evaluations, (int)Math.Clamp(Math.Min(pace.Generations, generations / EpochsPerRound), 1, int.MaxValue));
    }

    /// <summary>Deals an epoch's evaluations, or as many more as it takes for someone to be owed one.</summary>
    private void Deal(double[] shares, long evaluations)
    {
        var toFirstDue = state.Members.Zip(shares, (member, share) => (1.5 - member.Owed) / share).Where(double.IsFinite).Min();
        foreach (var (member, share) in state.Members.Zip(shares))
        {
            member.Owed += share * Math.Max(evaluations, toFirstDue);
        }
    }

    /// <summary>The resource vector.</summary>
    private double[] Shares(bool isClosing)
    {
        // A round that is all polish is no time to found a population, unless there is no other member.
        bool IsTooLate(Role role, Member member) => role.IsScheduled && member.Island is null && state.Members.Length > 1;
        double StandingShare(Role role, Member member) => !isClosing ? role.Share : IsTooLate(role, member) ? 0 : role.ClosingShare;

        var standing = portfolio.Roles.Zip(state.Members, StandingShare).ToArray();
        var total = standing.Sum();
        var claims = standing.Select((share, index) => (share / total) + (CreditWeight * state.Members[index].Credit)).ToArray();
        total = claims.Sum();
        return [.. claims.Select(claim => claim / total)];
    }

    private Order OrderFor(Member member, Role role, double share, Stage stage, EpochPlan plan)
    {
        var expected = role.IsScheduled ? Math.Max(share, role.Share / portfolio.Roles.Sum(each => each.Share)) : share;
        var allowance = role.IsScheduled && stage.Pace.IsClosing ? 0 : (long)(expected * stage.Pace.Evaluations);
        var pace = stage.Pace with { Evaluations = allowance, StartsRound = member.IsNewToRound };
        if (member.Island is not { } island)
        {
            member.Island = island = plan.AddIsland(role.Blueprint(pace));
            member.Batch = 2 * role.Batch(pace);
        }

        var isOpen = stage.Pace.IsClosing || stage.Pace.Evaluations <= role.OpenShare * rounds.Length;
        var isNews = state.Standing.Beats(member.Told) && state.Standing.Beats(plan.Islands[island].Standing) && isOpen;
        (member.Told, member.IsNewToRound) = (isNews ? state.Standing : member.Told, false);
        return new Order(island, stage.Generations, Math.Max((long)member.Owed, member.Batch))
        {
            EndsAtCost = true,
            Payload = pace,
            Immigrants = isNews ? plan.Best.Clone() : null,
        };
    }

    /// <summary>What is left of the round's current stage, and the evaluations and generations of its next epoch.</summary>
    private readonly record struct Stage(Pace Pace, long Evaluations, int Generations);

    [GenerateSerializer, Alias("auto.member")]
    internal sealed class Member
    {
        /// <summary>Null until its first order.</summary>
        [Id(0)]
        public int? Island { get; set; }

        /// <summary>From 0 to 1: how much of the recent improvement was its own.</summary>
        [Id(1)]
        public double Credit { get; set; }

        /// <summary>The evaluations due to it, or if negative, overdrawn.</summary>
        [Id(2)]
        public double Owed { get; set; }

        /// <summary>What its last generations cost, each.</summary>
        [Id(3)]
        public long Batch { get; set; }

        /// <summary>The last best point that it was sent.</summary>
        [Id(4)]
        public Fitness Told { get; set; } = Fitness.Failed;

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

        /// <summary>The fastest recent gain an evaluation, fading, so that crumbs after real progress earn little.</summary>
        [Id(2)]
        public double TopSpeed { get; set; }
    }
}
