using System.Globalization;

namespace OptCluster.Bench.Transport;

internal static class BestKnownFronts
{
    /// <summary>Each instance's front as (cost, time) pairs, in the order of the file.</summary>
    public static ILookup<string, double[]> Read() => File.ReadLines(Folders.Data("transport/best-known.csv")).Skip(1)
        .Select(line => line.Split(','))
        .ToLookup(cells => cells[0], cells => Array.ConvertAll(cells[1..], cell => double.Parse(cell, CultureInfo.InvariantCulture)));

    /// <summary>The mean, over the best-known points, of the least share by which a point of the front is worse on its worse objective.</summary>
    public static double Distance(IReadOnlyList<double[]> front, IEnumerable<double[]> bestKnown) =>
        bestKnown.Average(known => front.Min(point => Math.Max(point[0] / known[0], point[1] / known[1])) - 1);
}
