namespace OptCluster.Problems;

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

    public bool Beats(Fitness other) => Violation < other.Violation || (Violation == other.Violation && Objective < other.Objective);

    public int CompareTo(Fitness other) => Beats(other) ? -1 : other.Beats(this) ? 1 : 0;
}
