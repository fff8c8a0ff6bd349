using OptCluster.Model;

namespace OptCluster.Search;

/// <summary>
/// Sums a point up in one number, its spot, so that reports can tell where searches ended without carrying whole points.
/// Points whose values nearly agree have nearly the same spot. Two others do so only by a rare accident.
/// </summary>
internal sealed class Spots
{
    /// <summary>About the share of their magnitude by which two values may differ.</summary>
    private const double Closeness = 1e-4;

    /// <summary>Nearer to zero than this, or than this share of a range below 1, a value's own magnitude means nothing.</summary>
    private const double LeastMagnitude = 0.01;

    private const double GoldenShare = 0.6180339887498949;

    private readonly SearchSpace space;
    private readonly double[] floors;
    private readonly double[] values;

    public Spots(SearchSpace space)
    {
        this.space = space;
        floors = [.. space.Variables.SelectMany(variable => Enumerable.Range(0, variable.Size), FloorOf)];
        values = new double[space.Dimensions];
    }

    /// <summary>False if either is NaN, which stands for a spot that is not known.</summary>
    public static bool AreClose(double one, double other) => Math.Abs(one - other) <= Closeness;

    public double Of(ReadOnlySpan<double> genes)
    {
        space.Decode(genes, values);
        var spot = 0.0;
        var share = 0.0;
        for (var i = 0; i < values.Length; i++)
        {
            // The weights differ, so that swapping two values changes the sum.
            share += GoldenShare - Math.Floor(share + GoldenShare);
            var octaves = Octaves(floors[i], floors[i] + Math.Abs(values[i]));
            spot += (0.5 + (share * share)) * Math.CopySign(octaves, values[i]);
        }

        return spot;
    }

    private static double FloorOf(Variable variable, int element) =>
        variable.IsLog ? 0
        : variable.IsOpen(element) ? LeastMagnitude * Math.Min(1, variable.StartMagnitude(element))
        : LeastMagnitude * Math.Min(1, variable.Max[element] - variable.Min[element]);

    /// <summary>A positive number's bits rise nearly as its logarithm does, and cost far less.</summary>
    private static double Octaves(double from, double to) =>
        (BitConverter.DoubleToInt64Bits(to) - BitConverter.DoubleToInt64Bits(from)) / (double)(1L << 52);
}
