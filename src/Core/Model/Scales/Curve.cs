using OptCluster.Numerics;

namespace OptCluster.Model.Scales;

/// <summary>A smooth, rising map from the positions that a search moves among to the values of a variable.</summary>
internal abstract class Curve
{
    public abstract double ValueAt(double position);

    /// <summary>The inverse of <see cref="ValueAt"/>, up to rounding.</summary>
    public abstract double PositionOf(double value);
}

/// <summary>Gives each magnitude an equal share. Position 0 is at <paramref name="centre"/>, which may be negative.</summary>
internal sealed class LogCurve(double centre) : Curve
{
    private readonly int sign = Math.Sign(centre);

    /// <summary>Positions near 0 are the finest, so the middle of the range is put there.</summary>
    public static LogCurve Between(double min, double max) =>
        new(Math.CopySign(Math.Sqrt(Math.Abs(min)) * Math.Sqrt(Math.Abs(max)), min));

    public override double ValueAt(double position) => centre * Elementary.Exp(sign * position);

    // The ratio is the more precise, unless it is too small for a double.
    public override double PositionOf(double value) => sign * (double.IsNormal(value / centre)
        ? Elementary.Log(value / centre)
        : Elementary.Log(Math.Abs(value)) - Elementary.Log(Math.Abs(centre)));
}
