using System.Runtime.CompilerServices;
using OptCluster.Numerics;

namespace OptCluster.Algorithms.Surrogate;

/// <summary>
/// Interpolates values at a neighbourhood's sites, for several outputs at once. Its kernel is a cubic radial function plus a
/// heavily weighted quadratic. So it is nearly exact for a quadratic once there are enough sites, and still sensible with fewer.
/// </summary>
internal sealed class Interpolant(Neighbourhood near, int outputs)
{
    private const double QuadraticWeight = 1e6;

    // These favour the likelier shapes while data are few: curvature along each variable over interactions between variables,
    // and above all a bowl, with the same curvature in every direction.
    private const double AxisWeight = 1e7;
    private const double BowlWeight = 1e7;
    private const double Smoothing = 1e-9;

    private readonly double[] sitesByFeature = new double[near.Features * near.MostSites];
    private readonly double[] squaresByFeature = new double[near.Features * near.MostSites];
    private readonly double[] axisSquares = new double[near.Features];
    private readonly double[] axisProducts = new double[near.MostSites];
    private readonly double[] squares = new double[near.MostSites];
    private readonly double[] system = new double[near.MostSites * (near.MostSites + outputs)];
    private readonly double[] coefficients = new double[outputs * near.MostSites];
    private readonly double[] kernel = new double[near.MostSites];
    private int count;

    /// <summary>Takes the values at the sites, a row each. False if they admit no fit.</summary>
    public bool Fit(double[] values)
    {
        count = near.Sites;
        for (var site = 0; site < count; site++)
        {
            var position = near.PositionOf(site);
            squares[site] = Linear.Dot(position, position);
            for (var feature = 0; feature < near.Features; feature++)
            {
                sitesByFeature[(feature * count) + site] = position[feature];
            }
        }

        Linear.Multiply(sitesByFeature, sitesByFeature, squaresByFeature);
        for (var site = 0; site < count; site++)
        {
            var row = system.Row(site, count + outputs);
            FillKernel(near.PositionOf(site), row[..count]);
            row[site] += Smoothing;
            values.Row(site, outputs).CopyTo(row[count..]);
        }

        var isSolved = LinearSystem.Solve(system, count, outputs);
        for (var site = 0; site < count; site++)
        {
            for (var output = 0; output < outputs; output++)
            {
                coefficients[(output * count) + site] = system[(site * (count + outputs)) + count + output];
            }
        }

        return isSolved;
    }

    public void Predict(ReadOnlySpan<double> position, Span<double> values)
    {
        FillKernel(position, kernel.AsSpan(0, count));
        for (var output = 0; output < outputs; output++)
        {
            values[output] = Linear.Dot(coefficients.Row(output, count), kernel);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillKernel(ReadOnlySpan<double> position, Span<double> row)
    {
        Linear.Combine(position, sitesByFeature, count, row);
        Linear.Multiply(position, position, axisSquares);
        Linear.Combine(axisSquares, squaresByFeature, count, axisProducts.AsSpan(0, count));
        var square = Linear.Dot(position, position);
        for (var site = 0; site < row.Length; site++)
        {
            var product = row[site];
            var distanceSquared = Math.Abs(square + squares[site] - (2 * product));
            var cubic = distanceSquared * Math.Sqrt(distanceSquared);
            var quadratic = QuadraticWeight * (1 + product + (product * product));
            var alongAxes = AxisWeight * axisProducts[site];
            var bowl = BowlWeight * square * squares[site];
            row[site] = cubic + quadratic + alongAxes + bowl;
        }
    }
}
