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
                throw scanner.Refuse(char.IsLetter(keyword[0])
                    ? $"{TsplibScanner.Quote(keyword)} is not a supported keyword. The sections that are read are NODE_COORD_SECTION, "
                        + "EDGE_WEIGHT_SECTION, DISPLAY_DATA_SECTION and FIXED_EDGES_SECTION."
                    : $"a keyword must come here, but there is {TsplibScanner.Quote(keyword)}. Data belongs under a line such as NODE_COORD_SECTION.");
        }
    }

    private SortedDictionary<long, Site> ReadSites(string section, int nodes)
    {
        SortedDictionary<long, Site> sites = [];
        while (sites.Count < nodes && scanner.HasData)
        {
            var number = scanner.ReadWhole("a node's number");
            if (!sites.TryAdd(number, new Site(scanner.ReadNumber("the first coordinate"), scanner.ReadNumber("the second coordinate"))))
            {
                throw scanner.Refuse(Invariant($"node {number} stands twice in {section}. Give each node its own number."));
            }

            if (!scanner.IsAtLineEnd)
            {
                throw scanner.Refuse($"a line of {section} must have a node's number and two coordinates, but this one has more.");
            }
        }

        var found = sites.Count < nodes ? Invariant($"only {sites.Count}") : scanner.HasData ? "more" : null;
        return found is null ? sites : throw scanner.Refuse(Invariant($"DIMENSION is {nodes}, but {section} has {found} nodes."));
    }

    private double[] ReadMatrix(int nodes)
    {
        var layout = header.Layout ?? throw scanner.Refuse("EDGE_WEIGHT_SECTION needs a line such as 'EDGE_WEIGHT_FORMAT: FULL_MATRIX' before it.");
        if (nodes > Limits.TourMatrixNodes)
        {
            throw scanner.Refuse(Invariant($"a matrix may have at most {Limits.TourMatrixNodes:N0} nodes, but DIMENSION is {nodes:N0}. Use coordinates."));
        }

        InputException Miscount(string found) => scanner.Refuse(Invariant(
            $"{layout.Name} with {nodes} nodes takes {layout.CellCount(nodes)} distances, but there are {found}. Check DIMENSION and EDGE_WEIGHT_FORMAT."));

        var cells = new double[nodes * nodes];
        var read = 0;
        foreach (var (row, column) in layout.Cells(nodes))
        {
            var distance = scanner.HasData ? scanner.ReadNumber("a distance") : throw Miscount(Invariant($"only {read}"));
            var mirror = cells[(column * nodes) + row];
            if (layout.HasUpper && column < row && distance != mirror)
            {
                throw scanner.Refuse(Invariant($"the matrix is asymmetric: it is {distance} from node {row + 1} to node {column + 1}, but {mirror} back. ")
                    + "Only symmetric tours are read from a file; write this one with a permutation variable.");
            }

            cells[(row * nodes) + column] = cells[(column * nodes) + row] = row == column ? 0 : distance;
            read++;
        }

        return scanner.HasData ? throw Miscount("more") : cells;
    }

    private void ReadFixedEdges(int nodes)
    {
        const string End = "a fixed edge's node";
        while (scanner.HasData && scanner.ReadWhole(End) is not -1 and var one)
        {
            // An edge may be listed both ways round.
            fixedEdges.Add(fixedEdges.Count < 2 * nodes
                ? (one, scanner.ReadWhole(End), scanner.Place)
                : throw scanner.Refuse(Invariant($"there are more fixed edges than a tour of {nodes} nodes has.")));
        }
    }

    private TourProblem Build(bool isExact)
    {
        InputException Missing(string part) => new(file, $"the file has no {part}.");

        var nodes = header.Nodes ?? throw Missing("DIMENSION, so it is not a TSPLIB file");
        var metric = header.Metric ?? throw Missing("EDGE_WEIGHT_TYPE. Add a line such as 'EDGE_WEIGHT_TYPE: EUC_2D'");
        if (metric != Metric.Explicit && matrix is not null)
        {
            throw new InputException(file, "an EDGE_WEIGHT_SECTION needs EDGE_WEIGHT_TYPE: EXPLICIT. Remove the one or change the other.");
        }

        var distances = metric == Metric.Explicit
            ? new Distances(nodes, matrix ?? throw Missing("EDGE_WEIGHT_SECTION, which EXPLICIT needs"))
            : new Distances([.. (coordinates ?? throw Missing("NODE_COORD_SECTION")).Values], metric, isExact);
        long[] numbers = (coordinates ?? display) is { } named ? [.. named.Keys] : [.. Enumerable.Range(1, nodes).Select(number => (long)number)];
        if (display is not null && !display.Keys.SequenceEqual(numbers))
        {
            throw new InputException(file, "DISPLAY_DATA_SECTION and NODE_COORD_SECTION must number the nodes alike.");
        }

        // GEO gives the latitude first, but a map has the longitude across.
        var drawn = display?.Values
            ?? coordinates?.Values.Select(site => metric == Metric.Geographic ? new Site(Distances.Degrees(site.Y), Distances.Degrees(site.X)) : site);
        return new TourProblem(distances, ResolveFixedEdges(numbers), numbers, [.. drawn ?? []]);
    }

    private FixedEdges ResolveFixedEdges(long[] numbers)
    {
        var edges = new FixedEdges(numbers.Length);
        foreach (var (one, other, place) in fixedEdges)
        {
            int Find(long number) => Array.BinarySearch(numbers, number) is >= 0 and var node
                ? node
                : throw new InputException(place, Invariant($"this fixed edge names node {number}, which the file does not have."));

            if (!edges.TryAdd(Find(one), Find(other)))
            {
                throw new InputException(place, Invariant(
                    $"no tour can hold the fixed edge {one} {other}: it closes a short loop, or is a node's third. Remove one."));
            }
        }

        return edges;
    }
}
