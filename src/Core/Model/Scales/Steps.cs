using System.Globalization;
using System.Numerics;

namespace OptCluster.Model.Scales;

/// <summary>
/// An origin plus whole steps, counted as decimals: seven steps of 0.1 from 0.1 give 0.8, never 0.7999999999999999.
/// </summary>
internal sealed class Steps : Ladder
{
    /// <summary>A step must be at least this share of the values, or rounding would blur its levels.</summary>
    public const double FinestShare = 1e-14;

    // A step with more digits than this stands for a fraction such as 1/3 or pi/8, and not for a decimal.
    private const long MostStepUnits = 100_000_000_000_000;
    private const long MostExactUnits = 1L << 53;

    private static readonly double[] ExactPowersOfTen = [.. Enumerable.Range(0, 23).Select(n => (double)BigInteger.Pow(10, n))];

    private readonly double origin;
    private readonly double step;
    private readonly double max;
    private readonly long firstStep;

    // The origin and the step as whole numbers of one decimal unit, if they fit.
    private readonly (long Origin, long Step, int Exponent)? units;

    /// <summary>The origin is <paramref name="min"/> or, if that is open, <paramref name="max"/> or zero.</summary>
    /// <param name="min">The least value, or minus infinity.</param>
    /// <param name="max">No value is above it. It may be infinite.</param>
    /// <param name="step">The distance between neighbours.</param>
    /// <param name="reach">The magnitude up to which an open end goes.</param>
    public Steps(double min, double max, double step, double reach)
    {
        this.step = step;
        this.max = max;
        origin = double.IsFinite(min) ? min : double.IsFinite(max) ? max : 0;
        firstStep = double.IsFinite(min) ? 0 : (long)Math.Min(0, Math.Ceiling((-reach - origin) / step));

        var top = double.IsFinite(max) ? max : Math.Max(origin, reach);
        var lastStep = (long)Math.Round((top - origin) / step);
        units = ToUnits(origin, step, Math.Max(-firstStep, lastStep));
        var overshoots = After(lastStep) - top > RoundingShare * step;
        Count = lastStep - firstStep + (overshoots ? 0 : 1);
    }

    public override long Count { get; }

    public override double At(long level) => Math.Min(After(firstStep + level), max);

    public override long LevelOf(double value) =>
        (long)Math.Clamp(Math.Floor(((value - origin) / step) + 0.5) - firstStep, 0, Count - 1);

    public override double StepAt(long level) => step;

    private static (long, long, int)? ToUnits(double origin, double step, long mostSteps)
    {
        var (originDigits, originExponent) = Split(origin);
        var (stepDigits, stepExponent) = Split(step);
        var exponent = origin == 0 ? stepExponent : Math.Min(originExponent, stepExponent);
        var originUnits = origin == 0 ? 0 : originDigits * BigInteger.Pow(10, originExponent - exponent);
        var stepUnits = stepDigits * BigInteger.Pow(10, stepExponent - exponent);
        var fits = stepDigits < MostStepUnits && BigInteger.Abs(originUnits) + (stepUnits * (mostSteps + 1)) < long.MaxValue;
        return fits ? ((long)originUnits, (long)stepUnits, exponent) : null;
    }

    /// <summary>The shortest decimal that reads as the number, as digits and a power of ten.</summary>
    private static (BigInteger Digits, int Exponent) Split(double number)
    {
        var parts = number.ToString("R", CultureInfo.InvariantCulture).Split('E');
        var point = parts[0].IndexOf('.');
        var decimals = point < 0 ? 0 : parts[0].Length - point - 1;
        var exponent = parts.Length == 1 ? 0 : int.Parse(parts[1], CultureInfo.InvariantCulture);
        return (BigInteger.Parse(parts[0].Replace(".", ""), CultureInfo.InvariantCulture), exponent - decimals);
    }

    /// <summary>The double nearest to a decimal.</summary>
    private static double Join(long digits, int exponent)
    {
        // With both factors exact, one product or quotient rounds correctly.
        if (Math.Abs(digits) <= MostExactUnits && Math.Abs(exponent) < ExactPowersOfTen.Length)
        {
            return exponent < 0 ? digits / ExactPowersOfTen[-exponent] : digits * ExactPowersOfTen[exponent];
        }

        Span<char> text = stackalloc char[32];
        digits.TryFormat(text, out var length, provider: CultureInfo.InvariantCulture);
        text[length++] = 'e';
        exponent.TryFormat(text[length..], out var exponentLength, provider: CultureInfo.InvariantCulture);
        return double.Parse(text[..(length + exponentLength)], CultureInfo.InvariantCulture);
    }

    private double After(long steps)
    {
        if (units is { } exact)
        {
            return Join(exact.Origin + (steps * exact.Step), exact.Exponent);
        }

        // Steps of pi/3 from -pi should meet 0 and pi, and not miss them by a rounding error.
        var value = Math.FusedMultiplyAdd(steps, step, origin);
        var rounding = RoundingShare * step;
        return steps == 0 ? origin
            : Math.Abs(value - max) <= rounding ? max
            : Math.Abs(value) <= rounding ? 0
            : value;
    }
}
