namespace OptCluster.Model;

/// <summary>
/// One scalar constraint; a comparison of arrays gives one for each element. Its value is the difference of its sides: at most
/// zero where an inequality holds, and zero where an equality does.
/// </summary>
internal sealed record Constraint(string Text, bool IsEquality)
{
    public const double DefaultTolerance = 1e-4;

    /// <summary>How far from zero an equality may be for the search to count it as met.</summary>
    public double Tolerance { get; init; } = DefaultTolerance;

    /// <summary>
    /// For an equality with the default tolerance, that tolerance scaled to its sides. A result that misses this, and meets the
    /// unscaled one, is feasible with a warning.
    /// </summary>
    public double? ScaledTolerance { get; init; }

    /// <summary>
    /// For an equality that the search closes: the least gap between its sides that can be reached. That is zero unless
    /// the job contradicts itself.
    /// </summary>
    public double? Gap { get; init; }

    /// <summary>
    /// The typical size of its value, by which the search divides a violation. It is zero if only evaluations can tell.
    /// </summary>
    public double Size { get; init; } = 1;

    /// <summary>The typical size of the smaller of its sides; zero if that is not known.</summary>
    public double SideSize { get; init; }

    /// <summary>
    /// By how much an inequality may be missed. It is zero unless no real variable can make up for rounding, as with steps of 0.1
    /// that should add up to 0.3.
    /// </summary>
    public double Rounding { get; init; }

    /// <summary>For an equality with the default tolerance, the widest gap that a result may leave without a warning.</summary>
    public double? WidestQuietGap { get; init; }

    /// <summary>How far from zero the search tries to keep an equality.</summary>
    public double Aim => Gap ?? Tolerance;

    /// <summary>By how much the search counts it as missed at this value; zero or less where it is met.</summary>
    public double Excess(double value) =>
        IsEquality ? Math.Abs(value) - Tolerance
        : value > 0 && value <= Rounding ? 0
        : value;

    /// <summary>The same for a result, which falls back on the unscaled tolerance.</summary>
    public double ReportedExcess(double value) =>
        ScaledTolerance is not { } scaled ? Excess(value)
        : Math.Abs(value) - (Math.Abs(value) <= scaled ? scaled : DefaultTolerance);

    /// <summary>This equality, to be closed until so wide a gap is left. Its tolerance then starts at that gap.</summary>
    public Constraint ClosedTo(double gap) => this with { Gap = gap, Tolerance = Math.Min(DefaultTolerance, gap + Tolerance) };
}
