using OptCluster.Input;
using static System.FormattableString;

namespace OptCluster.Problems.Tours;

/// <summary>Turns the text of a TSPLIB file (Reinelt, 1991) of type TSP into a problem.</summary>
internal sealed class TsplibParser
{
    private readonly Place file;
    private readonly TsplibScanner scanner;
    private readonly TsplibHeader header;
    private readonly List<(long One, long Other, Place Place)> fixedEdges = [];
    private SortedDictionary<long, Site>? coordinates;
    private SortedDictionary<long, Site>? display;
    private double[]? matrix;

    private TsplibParser(string text, string name)
    {
        file = new Place(name);
        scanner = new TsplibScanner(text, name);
        header = new TsplibHeader(scanner);
    }

    public static TourProblem Parse(string text, string name, bool isExact)
    {
        var parser = new TsplibParser(text, name);
        HashSet<string> seen = [];
        while (parser.scanner.ReadKeyword() is { } keyword and not "EOF")
        {
            if (!seen.Add(keyword) && keyword != "COMMENT")
            {
                throw parser.scanner.Refuse($"{keyword} stands twice. Remove one of them.");
            }

            if (!parser.header.TryRead(keyword))
            {
                parser.ReadSection(keyword);
            }
        }

        return parser.Build(isExact);
    }

    private void ReadSection(string keyword)
    {
        int Nodes() => header.Nodes ?? throw scanner.Refuse($"{keyword} needs a line such as 'DIMENSION: 52' before it.");

        switch (keyword)
        {
            case "NODE_COORD_SECTION":
                coordinates = ReadSites(keyword, Nodes());
                break;
            case "DISPLAY_DATA_SECTION":
                display = ReadSites(keyword, Nodes());
                break;
            case "EDGE_WEIGHT_SECTION":
                matrix = ReadMatrix(Nodes());
                break;
            case "FIXED_EDGES_SECTION":
                ReadFixedEdges(Nodes());
                break;
            default:
                throw UnknownKeyword(keyword);
        }
    }

    private InputException UnknownKeyword(string word)
    {
        if (char.IsLetter(word[0]))
        {
            return scanner.Refuse(
                $"{TsplibScanner.Quote(word)} is not a supported keyword. The sections that are read are NODE_COORD_SECTION, "
                    + "EDGE_WEIGHT_SECTION, DISPLAY_DATA_SECTION and FIXED_EDGES_SECTION.");
        }

        return scanner.Refuse(
            $"a keyword must come here, but there is {TsplibScanner.Quote(word)}. "
                + "Data belongs under a line such as NODE_COORD_SECTION.");
    }

    private SortedDictionary<long, Site> ReadSites(string section, int nodes)
    {
        SortedDictionary<long, Site> sites = [];
        while (sites.Count < nodes && scanner.HasData)
        {
            var number = scanner.ReadWhole("a node's number");
            var x = scanner.ReadNumber("the first coordinate");
            var y = scanner.ReadNumber("the second coordinate");
            if (!sites.TryAdd(number, new Site(x, y)))
            {
                throw scanner.Refuse(Invariant($"node {number} stands twice in {section}. Give each node its own number."));
            }

            if (!scanner.IsAtLineEnd)
            {
                throw scanner.Refuse(
                    $"a line of {section} must have a node's number and two coordinates, but this one has more.");
            }
        }

        if (sites.Count < nodes || scanner.HasData)
        {
            var found = sites.Count < nodes ? Invariant($"only {sites.Count}") : "more";
            throw scanner.Refuse(Invariant($"DIMENSION is {nodes}, but {section} has {found} nodes."));
        }

        return sites;
    }

    private double[] ReadMatrix(int nodes)
    {
        var layout = header.Layout
            ?? throw scanner.Refuse("EDGE_WEIGHT_SECTION needs a line such as 'EDGE_WEIGHT_FORMAT: FULL_MATRIX' before it.");
        if (nodes > Limits.TourMatrixNodes)
        {
            throw scanner.Refuse(Invariant(
                $"a matrix may have at most {Limits.TourMatrixNodes:N0} nodes, but DIMENSION is {nodes:N0}. Use coordinates."));
        }

        InputException Miscount(string found) => scanner.Refuse(
            Invariant($"{layout.Name} with {nodes} nodes takes {layout.CellCount(nodes)} distances, but there are {found}. ")
                + "Check DIMENSION and EDGE_WEIGHT_FORMAT.");

        var cells = new double[nodes * nodes];
        var read = 0;
        foreach (var (row, column) in layout.Cells(nodes))
        {
            if (!scanner.HasData)
            {
                throw Miscount(Invariant($"only {read}"));
            }

            var distance = scanner.ReadNumber("a distance");
            var mirror = cells[(column * nodes) + row];
            if (layout.HasUpper && column < row && distance != mirror)
            {
                throw scanner.Refuse(
                    "the matrix is asymmetric: "
                        + Invariant($"it is {distance} from node {row + 1} to node {column + 1}, but {mirror} back. ")
                        + "Only symmetric tours are read from a file; write this one with a permutation variable.");
            }

            var stored = row == column ? 0 : distance;
            cells[(row * nodes) + column] = stored;
            cells[(column * nodes) + row] = stored;
            read++;
        }

        if (scanner.HasData)
        {
            throw Miscount("more");
        }

        return cells;
    }

    private void ReadFixedEdges(int nodes)
    {
        const string What = "a fixed edge's node";
        const int EndOfSection = -1;
        while (scanner.HasData)
        {
            var one = scanner.ReadWhole(What);
            if (one == EndOfSection)
            {
                return;
            }

            // An edge may be listed both ways round.
            if (fixedEdges.Count >= 2 * nodes)
            {
                throw scanner.Refuse(Invariant($"there are more fixed edges than a tour of {nodes} nodes has."));
            }

            var other = scanner.ReadWhole(What);
            fixedEdges.Add((one, other, scanner.Place));
        }
    }

    private TourProblem Build(bool isExact)
    {
        InputException Missing(string part) => new(file, $"the file has no {part}.");

        var nodes = header.Nodes ?? throw Missing("DIMENSION, so it is not a TSPLIB file");
        var metric = header.Metric ?? throw Missing("EDGE_WEIGHT_TYPE. Add a line such as 'EDGE_WEIGHT_TYPE: EUC_2D'");
        if (metric != Metric.Explicit && matrix is not null)
        {
            throw new InputException(
                file, "an EDGE_WEIGHT_SECTION needs EDGE_WEIGHT_TYPE: EXPLICIT. Remove the one or change the other.");
        }

        var distances = metric == Metric.Explicit
            ? new Distances(nodes, matrix ?? throw Missing("EDGE_WEIGHT_SECTION, which EXPLICIT needs"))
            : new Distances(coordinates?.Values.ToArray() ?? throw Missing("NODE_COORD_SECTION"), metric, isExact);
        long[] numbers = (coordinates ?? display) is { } numbered
            ? [.. numbered.Keys]
            : [.. Enumerable.Range(1, nodes).Select(number => (long)number)];
        if (display is not null && !display.Keys.SequenceEqual(numbers))
        {
            throw new InputException(file, "DISPLAY_DATA_SECTION and NODE_COORD_SECTION must number the nodes alike.");
        }

        // GEO gives the latitude first, but a map has the longitude across.
        Site ToDisplay(Site site) =>
            metric == Metric.Geographic ? new Site(Distances.Degrees(site.Y), Distances.Degrees(site.X)) : site;

        var drawn = display?.Values ?? coordinates?.Values.Select(ToDisplay);
        return new TourProblem(distances, ResolveFixedEdges(numbers), numbers, [.. drawn ?? []]);
    }

    private FixedEdges ResolveFixedEdges(long[] numbers)
    {
        var edges = new FixedEdges(numbers.Length);
        foreach (var (one, other, place) in fixedEdges)
        {
            if (!edges.TryAdd(FindNode(numbers, one, place), FindNode(numbers, other, place)))
            {
                throw new InputException(place, Invariant(
                    $"no tour can hold the fixed edge {one} {other}: it closes a short loop, or is a node's third. Remove one."));
            }
        }

        return edges;
    }

    private static int FindNode(long[] numbers, long number, Place place)
    {
        var node = Array.BinarySearch(numbers, number);
        if (node < 0)
        {
            throw new InputException(place, Invariant($"this fixed edge names node {number}, which the file does not have."));
        }

        return node;
    }
}
