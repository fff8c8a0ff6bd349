namespace OptCluster.Jobs;

/// <summary>The stated limits on input. Each is checked before anything of that size is built.</summary>
internal static class Limits
{
    public const int Islands = 4_096;

    public const int Population = 1_000_000;

    /// <summary>Population × (dimensions + constraints + outputs) on one island.</summary>
    public const long IslandNumbers = 20_000_000;

    /// <summary>The same over all of a job's islands.</summary>
    public const long JobNumbers = 200_000_000;

    /// <summary>The size of a bound, which leaves room to square a difference of two.</summary>
    public const double Bound = 1e150;
}
