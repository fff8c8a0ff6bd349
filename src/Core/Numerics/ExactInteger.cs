namespace OptCluster.Numerics;

internal static class ExactInteger
{
    /// <summary>A named value as a whole number. It throws rather than round.</summary>
    public static long From(double number, string name)
    {
        if (double.IsInteger(number) && Math.Abs(number) < long.MaxValue)
        {
            return (long)number;
        }

        throw new ArgumentException(FormattableString.Invariant($"'{name}' holds {number}, which is not a whole number."));
    }
}
