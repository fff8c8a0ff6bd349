using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Bench.Speed;

/// <summary>
/// Runs a job on this thread with each island wrapped, to count the bytes that each of its generations allocates.
/// </summary>
internal static class AllocationProbe
{
    /// <summary>Each generation that runs once the job has made so many evaluations.</summary>
    public static async Task<List<Generation>> Measure(Job job, long after)
    {
        List<Generation> generations = [];
        Dictionary<int, IslandHost> hosts = [];
        var loop = EpochLoop.Start(job.Spec);
        while (loop.Plan() is { Count: > 0 } assignments)
        {
            List<Report> reports = [];
            foreach (var assignment in assignments)
            {
                if (assignment.Blueprint is { } blueprint)
                {
                    var probed = new Probed(blueprint, generations.Add);
                    hosts[assignment.Island] = IslandHost.Create(job.Spec, probed, new ScorerContext(assignment.Island));
                }

                reports.Add(await hosts[assignment.Island].Run(assignment, pool: null, CancellationToken.None));
            }

            if (loop.Ledger.Evaluations < after)
            {
                generations.Clear();
            }

            loop.CompleteEpoch([.. reports], TimeSpan.Zero);
        }

        return generations;
    }

    /// <summary>
    /// A generation is steady if its island has as many members as in the generations before and after it.
    /// A restart may change that number.
    /// </summary>
    internal sealed record Generation(long Bytes, int Members)
    {
        public bool IsSteady { get; set; }
    }

    private sealed record Probed(IslandBlueprint Inner, Action<Generation> Record) : IslandBlueprint
    {
        public override string Kind => Inner.Kind;

        public override Island Build(AlgorithmContext context) => new ProbedIsland(Inner.Build(context), Record);
    }

    private sealed class ProbedIsland(Island inner, Action<Generation> record) : Island
    {
        private Generation? previous;

        public override Population Members => inner.Members;

        public override bool IsIdle => inner.IsIdle;

        public override ValueTask Populate(IEvaluator evaluator) => inner.Populate(evaluator);

        public override void Adopt(Population newcomers) => inner.Adopt(newcomers);

        public override ValueTask Receive(Order order, IEvaluator evaluator) => inner.Receive(order, evaluator);

        public override IslandOutput Send(Order order) => inner.Send(order);

        public override async ValueTask Step(IEvaluator evaluator)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            await inner.Step(evaluator);
            var bytes = GC.GetAllocatedBytesForCurrentThread() - before;
            var generation = new Generation(bytes, Members.Count) { IsSteady = previous?.Members == Members.Count };
            if (previous is not null && !generation.IsSteady)
            {
                previous.IsSteady = false;
            }

            previous = generation;
            record(generation);
        }
    }
}
