using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Algorithms.Mspso.Decomposition;

/// <summary>A survey gives up on the genes that are left once it has spent so many evaluations.</summary>
[GenerateSerializer, Immutable, Alias("mspso.surveyor")]
internal sealed record GroupingBlueprint(long Evaluations) : IslandBlueprint
{
    public override string Kind => "surveyor";

    public override Island Build(AlgorithmContext context) => new GroupingIsland(Evaluations, context);
}

/// <summary>Every gene, in groups that do not interact.</summary>
[GenerateSerializer, Immutable, Alias("mspso.findings")]
internal sealed record FoundGroups(int[][] Groups) : Payload;

/// <summary>
/// Recursive differential grouping (Sun, Kirley and Halgamuge, 2018). Two sets of genes interact if the effect of moving one depends on
/// whether the other has moved. A group is tested against all the rest at once, and only a set that interacts with it is halved and tested again.
/// </summary>
internal sealed class GroupingIsland(long allowance, AlgorithmContext context) : Island
{
    private const int SetsPerStep = 32;
    private const int Unmoved = 0;
    private const int GroupMoved = 1;

    private readonly State state = context.State(() => new State
    {
        Anchors = context.Problem.NewPopulation(2),
        Moved = new double[context.Problem.Space.Dimensions],
        Rest = [.. Enumerable.Range(0, context.Problem.Space.Dimensions)],
    });

    private readonly SearchSpace space = context.Problem.Space;
    private readonly Population probes = context.Problem.NewPopulation(0);

    // A few times the rounding error that is to be expected in a sum of a term for each gene (Sun, Omidvar, Kirley and Li, 2018).
    private readonly double roundOff = (Math.Sqrt(context.Problem.Space.Dimensions) + 2) * 1e-15;

    public override Population Members => state.Anchors;

    public override bool IsIdle => state.Rest.Count == 0 || state.Spent >= allowance;

    public override ValueTask Populate(IEvaluator evaluator) => ValueTask.CompletedTask;

    public override async ValueTask Step(IEvaluator evaluator)
    {
        if (state.Anchors.FitnessOf(Unmoved).IsFailed)
        {
            DrawBase();
            state.Spent += await evaluator.Evaluate(state.Anchors, Unmoved, 1);
            return;
        }

        if (state.Suspects.Count == 0)
        {
            BeginPass();
            state.Spent += await evaluator.Evaluate(state.Anchors, GroupMoved, 1);
        }

        var sets = Math.Min(SetsPerStep, state.Suspects.Count);
        BuildProbes(sets);
        state.Spent += await evaluator.Evaluate(probes);

        // A survey that is cut short and later extended must not take unscored probes for interactions.
        if (evaluator.IsSpent)
        {
            state.Suspects.Clear();
            state.Found.Clear();
            return;
        }

        Judge(sets);
        if (state.Suspects.Count == 0)
        {
            EndPass();
        }
    }

    public override IslandOutput Send(Order order)
    {
        int[][] open = state.Group.Count == 0 ? [] : [[.. state.Group]];
        return IsIdle ? new IslandOutput(Payload: new FoundGroups([.. state.Groups, .. open, .. state.Rest.Select(gene => new[] { gene })])) : default;
    }

    /// <summary>Random points, since bounds and centres hide interactions by their symmetry. Half its range always changes an integer.</summary>
    private void DrawBase()
    {
        var point = state.Anchors.GenesOf(Unmoved);
        space.Sample(context.Random, point);
        for (var gene = 0; gene < point.Length; gene++)
        {
            var range = space.RangeOf(gene);
            var moved = point[gene] + (range * (space.Kinds[gene] == VariableKind.Real ? context.Random.NextDouble(0.25, 0.75) : 0.5));
            state.Moved[gene] = space.Clamp(gene, moved > space.Upper[gene] ? moved - range : moved);
        }
    }

    private void BeginPass()
    {
        if (state.Group.Count == 0)
        {
            state.Group.Add(state.Rest[0]);
            state.Rest.RemoveAt(0);
        }

        state.Anchors.Set(GroupMoved, state.Anchors, Unmoved);
        foreach (var gene in state.Group)
        {
            state.Anchors.GenesOf(GroupMoved)[gene] = state.Moved[gene];
        }

        state.Suspects.Add((0, state.Rest.Count));
    }

    /// <summary>Each set is moved from both anchors.</summary>
    private void BuildProbes(int sets)
    {
        probes.Resize(2 * sets);
        for (var probe = 0; probe < probes.Count; probe++)
        {
            var (start, end) = state.Suspects[probe / 2];
            probes.Set(probe, state.Anchors, probe % 2);
            for (var place = start; place < end; place++)
            {
                probes.GenesOf(probe)[state.Rest[place]] = state.Moved[state.Rest[place]];
            }
        }
    }

    private void Judge(int sets)
    {
        for (var set = 0; set < sets; set++)
        {
            var (start, end) = state.Suspects[set];
            if (end == start || !Interacts(set))
            {
                continue;
            }

            if (end - start == 1)
            {
                state.Found.Add(start);
            }
            else
            {
                state.Suspects.Add((start, (start + end) / 2));
                state.Suspects.Add(((start + end) / 2, end));
            }
        }

        state.Suspects.RemoveRange(0, sets);
    }

    /// <summary>In any objective or constraint. A failed probe shows nothing, and so counts as an interaction.</summary>
    private bool Interacts(int set)
    {
        var (layout, anchors) = (probes.Layout, state.Anchors.Scores);
        for (var value = 1; value <= layout.Objectives + layout.Constraints; value++)
        {
            var (neither, group) = (anchors[(Unmoved * layout.Width) + value], anchors[(GroupMoved * layout.Width) + value]);
            var (suspect, both) = (probes.Scores[(2 * set * layout.Width) + value], probes.Scores[(((2 * set) + 1) * layout.Width) + value]);
            var size = Math.Abs(neither) + Math.Abs(group) + Math.Abs(suspect) + Math.Abs(both);
            if (!double.IsFinite(size) || Math.Abs(both - group - (suspect - neither)) > roundOff * size)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A group that has grown is tested again, since its new genes may bring in others.</summary>
    private void EndPass()
    {
        if (state.Found.Count == 0)
        {
            state.Groups.Add([.. state.Group]);
            state.Group.Clear();
        }

        foreach (var place in state.Found.OrderDescending())
        {
            state.Group.Add(state.Rest[place]);
            state.Rest.RemoveAt(place);
        }

        state.Found.Clear();
    }

    [GenerateSerializer, Alias("mspso.survey")]
    internal sealed class State : AlgorithmState
    {
        /// <summary>The base point, and the same with the open group moved.</summary>
        [Id(0)]
        public required Population Anchors { get; init; }

        /// <summary>Where each gene goes when it is moved.</summary>
        [Id(1)]
        public required double[] Moved { get; init; }

        /// <summary>The genes that are in no group yet.</summary>
        [Id(2)]
        public required List<int> Rest { get; init; }

        [Id(3)]
        public List<int[]> Groups { get; init; } = [];

        /// <summary>The open group.</summary>
        [Id(4)]
        public List<int> Group { get; init; } = [];

        /// <summary>The ranges of <see cref="Rest"/> that are still to be tested against it.</summary>
        [Id(5)]
        public List<(int Start, int End)> Suspects { get; init; } = [];

        /// <summary>The places in <see cref="Rest"/> of the genes that this pass has found to interact with it.</summary>
        [Id(6)]
        public List<int> Found { get; init; } = [];

        [Id(7)]
        public long Spent { get; set; }
    }
}
