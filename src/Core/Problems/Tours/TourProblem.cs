using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Model;
using static System.FormattableString;

namespace OptCluster.Problems.Tours;

/// <summary>
/// The symmetric travelling salesman problem. Inside, nodes count from zero in the order of their numbers. Whatever makes or
/// changes a tour keeps the <see cref="FixedEdges"/> in it; a tour without them fails, and so can never be reported.
/// </summary>
internal sealed class TourProblem(Distances distances, FixedEdges fixedEdges, long[] nodeNumbers, IReadOnlyList<Site> display)
    : Problem(SpaceOf(distances.Count), [new Objective("length", IsMaximized: false)], []), IScorer
{
    public const string VariableName = "tour";

    private readonly Lazy<NeighbourLists> neighbours = new(() => new NeighbourLists(distances));

    public int Nodes => Distances.Count;

    public Distances Distances { get; } = distances;

    public FixedEdges FixedEdges { get; } = fixedEdges;

    public NeighbourLists Neighbours => neighbours.Value;

    /// <summary>What the file calls each node, in ascending order.</summary>
    public IReadOnlyList<long> NodeNumbers => nodeNumbers;

    /// <summary>Where to draw each node, with x to the right and y upward; empty if the file does not say.</summary>
    public IReadOnlyList<Site> Display => display;

    public override ProblemTraits Traits => ProblemTraits.Tour | ProblemTraits.OneObjective;

    public override IScorer CreateScorer(ScorerContext context) => this;

    public override JsonObject DescribeVariables(double[] values) =>
        new() { [VariableName] = new JsonArray([.. values.Select(node => (JsonNode)nodeNumbers[(int)node])]) };

    public override double[] ReadVariables(Node point, string what, Reading? reading = null)
    {
        var given = PointReader.ValuesOf(point, what, VariableName)[0];
        var name = $"{VariableName} in {what}";
        double[] tour = [.. given.AsList(name).Select(item => ReadNode(item, name))];
        if (tour.Length != Nodes || tour.Distinct().Count() != Nodes)
        {
            throw new InputException(
                given.Place,
                Invariant($"{name} must list each of the file's {Nodes} nodes once, without returning to the first."));
        }

        if (!FixedEdges.AreAllIn(tour))
        {
            throw new InputException(given.Place, $"{name} must hold every one of the file's fixed edges.");
        }

        return tour;
    }

    /// <summary>The length saved by removing an edge. It is −∞ for a fixed edge, so that no move removes one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Saving(int one, int other) =>
        FixedEdges.Holds(one, other) ? double.NegativeInfinity : Distances.Between(one, other);

    public double LengthOf(ReadOnlySpan<double> tour)
    {
        var length = 0.0;
        var previous = (int)tour[^1];
        foreach (var gene in tour)
        {
            length += Distances.Between(previous, (int)gene);
            previous = (int)gene;
        }

        return length;
    }

    public ValueTask Score(ScoringBatch batch)
    {
        for (var point = 0; point < batch.Count; point++)
        {
            var tour = batch.ValuesOf(point);
            batch.ScoreOf(point).Objectives[0] = FixedEdges.AreAllIn(tour) ? LengthOf(tour) : double.NaN;
        }

        return ValueTask.CompletedTask;
    }

    public string ExplainFailure(int point) => "the tour leaves out a fixed edge";

    private static SearchSpace SpaceOf(int nodes) => new([Variable.Permutation(VariableName, nodes)]);

    private int ReadNode(Node item, string what)
    {
        var number = item.AsWhole(what, nodeNumbers[0], nodeNumbers[^1]);
        var node = Array.BinarySearch(nodeNumbers, number);
        if (node < 0)
        {
            throw item.Mismatch(what, "one of the file's node numbers");
        }

        return node;
    }
}
