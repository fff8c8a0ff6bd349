using System.Text.Json.Nodes;
using OptCluster.Input.Documents;
using static System.FormattableString;

namespace OptCluster.Operators.Migration;

internal enum Topology
{
    Ring,
    Torus,
    Star,
    Complete,
    None,
}

/// <summary>Two islands that swap this share of a population at each exchange.</summary>
internal readonly record struct Link(int First, int Second, double Rate);

/// <summary>
/// The migration matrix Π, which is symmetric and non-negative, with rows that sum to one. It is held as a link for each
/// positive cell above the diagonal.
/// </summary>
internal sealed record MigrationMatrix(int Islands, IReadOnlyList<Link> Links)
{
    private const double Slack = 1e-9;
    private const double RowSumSlack = 1e-6;
    private const int MostCompleteIslands = 256;

    /// <summary>The number of islands that a <c>matrix</c> option implies.</summary>
    public static int? RowsGiven(Section options) =>
        options.Find("matrix") is ListNode { Items.Count: > 0 } rows ? rows.Items.Count : null;

    /// <summary>Reads <c>matrix</c>, or else <c>topology</c> and <c>rate</c>.</summary>
    public static MigrationMatrix Read(Section options, int islands, double defaultRate)
    {
        var hasTopology = options.Find("topology") is not null;
        var hasRate = options.Find("rate") is not null;
        if (options.Find("matrix") is not { } matrix)
        {
            return FromTopology(options, islands, defaultRate);
        }

        if (hasTopology || hasRate)
        {
            throw options.Refuse("matrix", "cannot stand with topology or rate. Keep either the matrix or those two.");
        }

        return FromCells(options, matrix, islands);
    }

    private static MigrationMatrix FromTopology(Section options, int islands, double defaultRate)
    {
        var topology = options.Keyword("topology", Topology.Ring);
        if (topology == Topology.Complete && islands > MostCompleteIslands)
        {
            throw options.Refuse(
                "topology",
                $"can be complete for at most {MostCompleteIslands} islands, but there are {islands}. Use a torus.");
        }

        var pairs = Neighbours(topology, islands)
            .Where(pair => pair.One != pair.Other)
            .Select(pair => (First: Math.Min(pair.One, pair.Other), Second: Math.Max(pair.One, pair.Other)))
            .Distinct()
            .Order()
            .ToList();
        var degree = HighestDegree(pairs);
        var rate = options.Number("rate", Math.Min(defaultRate, 1.0 / degree), 0, 1);
        if (rate * degree > 1 + Slack)
        {
            throw options.Refuse(
                "rate",
                Invariant($"must be at most 1/{degree}, since an island has {degree} neighbours, but is {rate}."));
        }

        return new MigrationMatrix(islands, rate == 0 ? [] : [.. pairs.Select(pair => new Link(pair.First, pair.Second, rate))]);
    }

    /// <summary>The most neighbours that any island has, or 1 if there are no pairs.</summary>
    private static int HighestDegree(List<(int First, int Second)> pairs)
    {
        var ends = pairs.SelectMany(pair => new[] { pair.First, pair.Second });
        var degrees = ends.CountBy(island => island).Select(count => count.Value);
        return degrees.DefaultIfEmpty(1).Max();
    }

    private static IEnumerable<(int One, int Other)> Neighbours(Topology topology, int islands)
    {
        // The torus is the squarest grid that the islands fill; for a prime number that is a ring.
        var rows = Enumerable.Range(1, (int)Math.Sqrt(islands)).Last(count => islands % count == 0);
        var columns = islands / rows;
        int NextInRow(int island) => (island / columns * columns) + ((island + 1) % columns);
        int NextInColumn(int island) => (island + columns) % islands;

        var all = Enumerable.Range(0, islands);
        return topology switch
        {
            Topology.Ring => all.Select(i => (i, (i + 1) % islands)),
            Topology.Torus => all.SelectMany(i => new[] { (i, NextInRow(i)), (i, NextInColumn(i)) }),
            Topology.Star => all.Select(i => (0, i)),
            Topology.Complete => all.SelectMany(i => Enumerable.Range(0, i).Select(j => (j, i))),
            _ => [],
        };
    }

    private static MigrationMatrix FromCells(Section options, Node matrix, int islands)
    {
        var name = options.NameOf("matrix");
        string Cell(int row, int column) => $"{name} at row {row + 1}, column {column + 1}";

        var rows = matrix.AsList(name);
        if (rows.Count != islands)
        {
            throw options.Refuse("matrix", $"must have a row for each of the {islands} islands, but has {rows.Count}.");
        }

        var cells = new double[islands][];
        List<Link> links = [];
        for (var row = 0; row < islands; row++)
        {
            var nodes = rows[row].AsList($"row {row + 1} of {name}");
            if (nodes.Count != islands)
            {
                throw new InputException(
                    rows[row].Place,
                    $"row {row + 1} of {name} must have {islands} numbers, but has {nodes.Count}.");
            }

            cells[row] = [.. nodes.Select((node, column) => node.AsNumber(Cell(row, column), 0, 1))];
            for (var column = 0; column < row; column++)
            {
                var mirror = cells[column][row];
                if (Math.Abs(cells[row][column] - mirror) > Slack)
                {
                    throw nodes[column].Mismatch(
                        Cell(row, column),
                        Invariant($"{mirror}, as at row {column + 1}, column {row + 1}, since islands swap equal numbers"));
                }

                if (mirror > 0)
                {
                    links.Add(new Link(column, row, mirror));
                }
            }

            var sum = cells[row].Sum();
            if (Math.Abs(sum - 1) > RowSumSlack)
            {
                throw new InputException(
                    rows[row].Place,
                    Invariant($"row {row + 1} of {name} must sum to 1, but sums to {sum:G10}. ") +
                    Invariant($"Put the share that stays at home in column {row + 1}."));
            }
        }

        options.Resolved["matrix"] = new JsonArray([.. cells.Select(ToJson)]);
        return new MigrationMatrix(islands, [.. links.OrderBy(link => (link.First, link.Second))]);
    }

    private static JsonArray ToJson(double[] row) => new([.. row.Select(cell => (JsonNode)cell)]);
}
