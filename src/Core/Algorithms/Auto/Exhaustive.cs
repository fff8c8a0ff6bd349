using System.Numerics;
using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Algorithms.Auto;

/// <summary>Scores each point of a small discrete space once, which proves the answer, and then ends the job.</summary>
internal sealed class Exhaustive(long points, int batch) : Algorithm
{
    public override int Width => (int)Math.Min(points, batch);

    public override Coordination Coordinate(AlgorithmContext context) => new UntilDone(new Blueprint(points, Width));

    public override bool HasTriedEveryPoint(IReadOnlyList<Report> reports) => reports is [{ Payload: Done }];

    [GenerateSerializer, Immutable, Alias("exhaustive.blueprint")]
    internal sealed record Blueprint(long Points, int Batch) : IslandBlueprint
    {
        public override string Kind => "exhaustive";

        public override Island Build(AlgorithmContext context) => new Enumerator(this, context);
    }

    [GenerateSerializer, Immutable, Alias("exhaustive.done")]
    internal sealed record Done : Payload;

    [GenerateSerializer, Alias("exhaustive.island")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public long Scored { get; set; }

        /// <summary>The number of the first point to score. Points are numbered from zero.</summary>
        [Id(1)]
        public long First { get; init; }
    }

    private sealed class UntilDone(Blueprint island) : Coordination
    {
        public override void Plan(EpochPlan plan)
        {
            if (plan.IsFirst || plan.Reports[0].Payload is not Done)
            {
                var index = plan.IsFirst ? plan.AddIsland(island) : 0;
                plan.Send(Order.ToSpend(index, plan.DefaultEpochCost));
            }
        }
    }

    private sealed class Enumerator(Blueprint settings, AlgorithmContext context) : Island
    {
        private readonly State state = context.State(() => new State { First = context.Random.Next((int)settings.Points) });
        private readonly DistinctPoints points = new(context.Problem.Space, settings.Points);
        private readonly long stride = StrideThrough(settings.Points);

        public override Population Members { get; } = context.Problem.NewPopulation(0);

        public override bool IsIdle => state.Scored >= settings.Points;

        public override ValueTask Populate(IEvaluator evaluator) => Step(evaluator);

        public override async ValueTask Step(IEvaluator evaluator)
        {
            Members.Resize((int)Math.Min(settings.Batch, settings.Points - state.Scored));
            for (var member = 0; member < Members.Count; member++)
            {
                var number = (state.First + ((state.Scored + member) * stride)) % settings.Points;
                points.Write(number, Members.GenesOf(member));
            }

            // A batch that the time limit cut short may have gaps anywhere, so a resumed run scores all of it again.
            var scored = await evaluator.Evaluate(Members);
            if (scored == Members.Count)
            {
                state.Scored += scored;
            }
        }

        public override IslandOutput Send(Order order) => new(Payload: IsIdle ? new Done() : null);

        /// <summary>A stride that visits every point, and spreads the first ones widely in case the run stops early.</summary>
        private static long StrideThrough(long points)
        {
            var stride = (long)(0.618 * points);
            while (BigInteger.GreatestCommonDivisor(stride, points) != 1)
            {
                stride++;
            }

            return stride;
        }
    }
}
