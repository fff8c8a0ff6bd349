using OptCluster.Input;
using static System.FormattableString;

namespace OptCluster.Problems.Tours;

/// <summary>
/// The specification part of a TSPLIB file. A value that is not supported is refused on its own line, before any data is read.
/// </summary>
internal sealed class TsplibHeader(TsplibScanner scanner)
{
    public int? Nodes { get; private set; }

    public Metric? Metric { get; private set; }

    public MatrixLayout? Layout { get; private set; }

    /// <summary>Reads a keyword's value, or returns false if the keyword is not one of the header's.</summary>
    public bool TryRead(string keyword)
    {
        switch (keyword)
        {
            case "NAME" or "COMMENT" or "DISPLAY_DATA_TYPE":
                scanner.ReadValue();
                return true;
            case "TYPE":
                ReadOneOf(keyword, "TSP");
                return true;
            case "NODE_COORD_TYPE":
                ReadOneOf(keyword, "TWOD_COORDS", "NO_COORDS");
                return true;
            case "DIMENSION":
                Nodes = ReadDimension();
                return true;
            case "EDGE_WEIGHT_TYPE":
                Metric = ReadMetric(keyword);
                return true;
            case "EDGE_WEIGHT_FORMAT":
                var format = ReadOneOf(keyword, ["FUNCTION", .. MatrixLayout.All.Select(layout => layout.Name)]);
                Layout = MatrixLayout.All.FirstOrDefault(layout => layout.Name == format);
                return true;
            default:
                return false;
        }
    }

    private int ReadDimension()
    {
        var nodes = scanner.ReadWhole("DIMENSION");
        if (nodes is < 1 or > Limits.TourNodes)
        {
            throw scanner.Refuse(Invariant($"DIMENSION must be from 1 to {Limits.TourNodes:N0}, but is {nodes:N0}."));
        }

        return (int)nodes;
    }

    private Metric ReadMetric(string keyword) => ReadOneOf(keyword, "EUC_2D", "CEIL_2D", "ATT", "GEO", "EXPLICIT") switch
    {
        "EUC_2D" => Tours.Metric.Euclidean,
        "CEIL_2D" => Tours.Metric.Ceiling,
        "ATT" => Tours.Metric.PseudoEuclidean,
        "GEO" => Tours.Metric.Geographic,
        _ => Tours.Metric.Explicit,
    };

    private string ReadOneOf(string keyword, params string[] supported)
    {
        var value = scanner.ReadValue();
        if (supported.Contains(value))
        {
            return value;
        }

        var choices = string.Join(" or ", supported);
        var advice = keyword == "TYPE" ? " Write any other routing problem with a permutation variable." : "";
        throw scanner.Refuse($"{keyword} {TsplibScanner.Quote(value)} is not supported; it must be {choices}.{advice}");
    }
}
