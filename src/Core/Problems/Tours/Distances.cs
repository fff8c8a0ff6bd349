using System.Runtime.CompilerServices;
using OptCluster.Numerics;

namespace OptCluster.Problems.Tours;

/// <summary>TSPLIB's distance functions (Reinelt, 1991).</summary>
internal enum Metric
{
    Euclidean,
    Ceiling,
    PseudoEuclidean,
    Geographic,
    Explicit,
}

/// <summary>
/// The symmetric distances between nodes. Those that come from coordinates are computed on demand, so memory stays linear.
/// </summary>
internal sealed class Distances
{
    // Great-circle distances are slow to compute, so they are kept in a table if it is small.
    private const int MostTabulatedSites = 1_000;

    // TSPLIB's published lengths depend on its own values of these two.
    private const double Pi = 3.141592;
    private const double EarthRadius = 6378.388;

    private const double RelativeNoise = 1e-13;

    private readonly Metric metric;
    private readonly bool isExact;
    private readonly double[]? table;

    /// <summary>From a full matrix in row-major order.</summary>
    public Distances(int count, double[] matrix)
    {
        Count = count;
        metric = Metric.Explicit;
        table = matrix;
        Sites = [];
        RoundingTolerance = RelativeNoise * matrix.Max(Math.Abs);
    }

    public Distances(Site[] sites, Metric metric, bool isExact)
    {
        Count = sites.Length;
        this.metric = metric;
        this.isExact = isExact;
        if (metric == Metric.Geographic)
        {
            Sites = [.. sites.Select(site => new Site(Pi * Degrees(site.X) / 180, Pi * Degrees(site.Y) / 180))];
            RoundingTolerance = RelativeNoise * Pi * EarthRadius;
            if (Count <= MostTabulatedSites)
            {
                table = [.. Enumerable.Range(0, Count * Count).Select(cell => OverTheEarth(cell / Count, cell % Count))];
            }
        }
        else
        {
            Sites = sites;
            var width = sites.Max(site => site.X) - sites.Min(site => site.X);
            var height = sites.Max(site => site.Y) - sites.Min(site => site.Y);
            RoundingTolerance = RelativeNoise * (width + height);
        }
    }

    public int Count { get; }

    /// <summary>The coordinates that distances are computed from; none for a matrix.</summary>
    public Site[] Sites { get; }

    public bool IsTabulated => table is not null;

    /// <summary>A gain no larger than this may be a rounding error. A search that took it could go round in circles.</summary>
    public double RoundingTolerance { get; }

    /// <summary>Reads degrees and minutes, written DDD.MM, as degrees.</summary>
    public static double Degrees(double coordinate) =>
        Math.Truncate(coordinate) + (5 * (coordinate - Math.Truncate(coordinate)) / 3);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Between(int one, int other) =>
        table is not null ? table[(one * Count) + other]
        : metric == Metric.Geographic ? OverTheEarth(one, other)
        : InThePlane(Sites[one], Sites[other]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double InThePlane(Site one, Site other)
    {
        var (across, up) = (one.X - other.X, one.Y - other.Y);
        var square = (across * across) + (up * up);
        var distance = Math.Sqrt(metric == Metric.PseudoEuclidean ? square / 10 : square);
        return isExact ? distance
            : metric == Metric.Euclidean ? Math.Floor(distance + 0.5)
            : Math.Ceiling(distance);
    }

    private double OverTheEarth(int one, int other)
    {
        var (from, to) = (Sites[Math.Min(one, other)], Sites[Math.Max(one, other)]);
        var cosLongitudeGap = Elementary.Cos(from.Y - to.Y);
        var cosLatitudeGap = Elementary.Cos(from.X - to.X);
        var cosLatitudeSum = Elementary.Cos(from.X + to.X);
        var cosine = 0.5 * (((1 + cosLongitudeGap) * cosLatitudeGap) - ((1 - cosLongitudeGap) * cosLatitudeSum));
        var distance = EarthRadius * Elementary.Acos(Math.Clamp(cosine, -1, 1));
        return one == other ? 0
            : isExact ? distance
            : Math.Floor(distance + 1);
    }
}
