using System.Globalization;

namespace OptCluster.Bench.Transport;

internal static class BestKnownFronts
{
    /// <summary>Each instance's front as (cost, time) pairs, in the order of the file.</summary>
    public static ILookup<string, double[]> Read() => File.ReadLines(Folders.Data("transport/best-known.csv"))
        .Skip(1)
        .Select(line => line.Split(','))
        .ToLookup(cells => cells[0], cells => Array.ConvertAll(cells[1..], Number));

    /// <summary>
    /// How far a front falls short, as a share. Each best-known point is matched with the front's point that exceeds it least,
    /// judged by the worse of the two objectives, and these excesses are averaged.
    /// </summary>
    public static double Distance(IReadOnlyList<double[]> front, IEnumerable<double[]> bestKnown) =>
        bestKnown.Average(known => front.Min(point => WorseRatio(point, known)) - 1);

    private static double WorseRatio(double[] point, double[] known) => Math.Max(point[0] / known[0], point[1] / known[1]);

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);
}
