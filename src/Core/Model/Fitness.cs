namespace OptCluster.Model;

/// <summary>
/// How good a point is on one minimised objective. Its order is the comparison that decides what is reported:
/// failed is worst, feasible beats infeasible, less violation beats more, and then the lower objective wins.
/// </summary>
[GenerateSerializer, Immutable, Alias("fitness")]
internal readonly record struct Fitness(double Violation, double Objective) : IComparable<Fitness>
{
    public static Fitness Failed => new(double.PositiveInfinity, double.PositiveInfinity);

    public bool IsFailed => Violation == double.PositiveInfinity;

    public bool IsFeasible => Violation == 0;

    public bool Beats(Fitness other) =>
        Violation < other.Violation || (Violation == other.Violation && Objective < other.Objective);

    /// <summary>
    /// Whether it wins by more than a share of its own violation or, where the violations are equal, of
    /// its own objective.
    /// </summary>
    public bool ClearlyBeats(Fitness other, double share) => Violation == other.Violation
        ? other.Objective - Objective > share * Math.Abs(Objective)
        : other.Violation - Violation > share * Violation;

    /// <summary>This fitness, counted as feasible if its violation is at most the given finite level.</summary>
    public Fitness Within(double level) => new(Violation <= level ? 0 : Violation, Objective);

    public int CompareTo(Fitness other) => Beats(other) ? -1 : other.Beats(this) ? 1 : 0;
}
