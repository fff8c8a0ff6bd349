namespace OptCluster.Numerics;

internal static class ExactInteger
{
    /// <summary>A named value as a whole number; it is never rounded silently.</summary>
    public static long From(double number, string name) => double.IsInteger(number) && Math.Abs(number) < long.MaxValue
        ? (long)number
        : throw new ArgumentException(FormattableString.Invariant($"'{name}' holds {number}, which is not a whole number."));
}
