using OptCluster.Numerics;

namespace OptCluster.Model.Scales;

/// <summary>
/// Fits an open range into a finite one. About two thirds of the positions lie within ten times the typical value, of either
/// sign, and the rest pass ever faster through the larger magnitudes. On a log scale, the two thirds lie within a factor of 400.
/// </summary>
internal sealed class OpenCurve(double typical, bool isLog) : Curve
{
    /// <summary>How many times the typical value an open end reaches.</summary>
    public const double Reach = 1e30;

    private const double Core = 3;
    private const double TailGrowth = 3;
    private const double LogStretch = 2;

    // Positions span billions, because the local search takes so wide a range to mean that the bounds say little about the
    // answer. It then sizes its steps by the present value, and also restarts from far smaller magnitudes.
    private const double Unit = 1 << 30;

    private readonly LogCurve magnitudes = new(typical);

    public override double ValueAt(double position)
    {
        var exponent = Expand(position / Unit);
        return isLog ? magnitudes.ValueAt(LogStretch * exponent) : typical * Elementary.Sinh(exponent);
    }

    public override double PositionOf(double value) =>
        Unit * Compress(isLog ? magnitudes.PositionOf(value) / LogStretch : Elementary.Asinh(value / typical));

    private static double Expand(double x) => Math.Abs(x) <= Core
        ? x
        : Math.CopySign(Core + ((Elementary.Exp(TailGrowth * (Math.Abs(x) - Core)) - 1) / TailGrowth), x);

    private static double Compress(double x) => Math.Abs(x) <= Core
        ? x
        : Math.CopySign(Core + (Elementary.Log(1 + (TailGrowth * (Math.Abs(x) - Core))) / TailGrowth), x);
}
