using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Algorithms.Mspso.Decomposition;

/// <param name="Evaluations">The evaluations after which the survey stops, and takes the remaining genes to act alone.</param>
[GenerateSerializer, Immutable, Alias("mspso.surveyor")]
internal sealed record GroupingBlueprint(long Evaluations) : IslandBlueprint
{
    public override string Kind => "surveyor";

    public override Island Build(AlgorithmContext context) => new GroupingIsland(Evaluations, context);
}

/// <summary>Every gene, in groups that do not interact with each other.</summary>
[GenerateSerializer, Immutable, Alias("mspso.findings")]
internal sealed record FoundGroups(int[][] Groups) : Payload;

/// <summary>
/// Surveys which genes interact, by recursive differential grouping (Sun, Kirley and Halgamuge, 2018). Two sets of
/// genes interact if the effect of moving one depends on whether the other has moved. A pass tests the open group
/// against all the remaining genes at once, and only a set that interacts with the group is halved and tested again.
/// </summary>
internal sealed class GroupingIsland(long allowance, AlgorithmContext context) : Island
{
    private const int SetsPerStep = 32;

    // The members of State.Anchors.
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
            state.Spent += await evaluator.Probe(state.Anchors, Unmoved, 1);
            return;
        }

        if (state.Suspects.Count == 0)
        {
            BeginPass();
            state.Spent += await evaluator.Probe(state.Anchors, GroupMoved, 1);
        }

        var sets = Math.Min(SetsPerStep, state.Suspects.Count);
        BuildProbes(sets);
        state.Spent += await evaluator.Probe(probes, 0, probes.Count);

        // A survey that is cut short and later extended must not take unscored probes for interactions.
        if (evaluator.IsSpent)
        {
            state.Suspects.Clear();
            state.Found.Clear();
            return;
        }

        NarrowSuspects(sets);
        if (state.Suspects.Count == 0)
        {
            EndPass();
        }
    }

    public override IslandOutput Send(Order order)
    {
        if (!IsIdle)
        {
            return default;
        }

        int[][] open = state.Group.Count == 0 ? [] : [[.. state.Group]];
        var loneGenes = state.Rest.Select(gene => new[] { gene });
        return new IslandOutput(Payload: new FoundGroups([.. state.Groups, .. open, .. loneGenes]));
    }

    /// <summary>
    /// Draws the base point, and the value to which each gene is moved. They are random, since the symmetry of bounds
    /// and centres can hide interactions.
    /// </summary>
    private void DrawBase()
    {
        var point = state.Anchors.GenesOf(Unmoved);
        space.Sample(context.Random, point);
        for (var gene = 0; gene < point.Length; gene++)
        {
            // Half of its range always changes an integer.
            var share = space.Kinds[gene] == VariableKind.Real ? context.Random.NextDouble(0.25, 0.75) : 0.5;
            var range = space.RangeOf(gene);
            var moved = point[gene] + (range * share);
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

    /// <summary>Makes two probes for each set: one from each anchor, with the set's genes moved.</summary>
    private void BuildProbes(int sets)
    {
        probes.Resize(2 * sets);
        for (var probe = 0; probe < probes.Count; probe++)
        {
            var (start, end) = state.Suspects[probe / 2];
            probes.Set(probe, state.Anchors, probe % 2);
            for (var place = start; place < end; place++)
            {
                var gene = state.Rest[place];
                probes.GenesOf(probe)[gene] = state.Moved[gene];
            }
        }
    }

    /// <summary>Drops the tested sets. One that interacts with the group is halved or, if it is a single gene, noted.</summary>
    private void NarrowSuspects(int sets)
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
                var middle = (start + end) / 2;
                state.Suspects.Add((start, middle));
                state.Suspects.Add((middle, end));
            }
        }

        state.Suspects.RemoveRange(0, sets);
    }

    /// <summary>
    /// Whether a set interacts with the open group in any objective or constraint. A failed probe cannot rule that out,
    /// and so counts as an interaction.
    /// </summary>
    private bool Interacts(int set)
    {
        var layout = probes.Layout;
        var anchors = state.Anchors.Scores;
        var firstProbe = 2 * set;

        // Column 0 of a score is the violation. The objectives and the constraints follow.
        for (var column = 1; column <= layout.Objectives + layout.Constraints; column++)
        {
            var unmoved = anchors[(Unmoved * layout.Width) + column];
            var groupMoved = anchors[(GroupMoved * layout.Width) + column];
            var setMoved = probes.Scores[(firstProbe * layout.Width) + column];
            var bothMoved = probes.Scores[((firstProbe + 1) * layout.Width) + column];
            var effectAlone = setMoved - unmoved;
            var effectWithGroup = bothMoved - groupMoved;
            var size = Math.Abs(unmoved) + Math.Abs(groupMoved) + Math.Abs(setMoved) + Math.Abs(bothMoved);
            if (!double.IsFinite(size) || Math.Abs(effectWithGroup - effectAlone) > roundOff * size)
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

        /// <summary>The open group: the one that is still growing.</summary>
        [Id(4)]
        public List<int> Group { get; init; } = [];

        /// <summary>The ranges of <see cref="Rest"/> that are still to be tested against the open group.</summary>
        [Id(5)]
        public List<(int Start, int End)> Suspects { get; init; } = [];

        /// <summary>The places in <see cref="Rest"/> of the genes that this pass has found to interact with the group.</summary>
        [Id(6)]
        public List<int> Found { get; init; } = [];

        [Id(7)]
        public long Spent { get; set; }
    }
}
