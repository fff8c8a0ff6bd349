namespace OptCluster.Model;

/// <summary>
/// A view of one point's score. Objectives are minimised. A failed score is infinite throughout, and never NaN.
/// </summary>
internal readonly ref struct Score(Span<double> row, ScoreLayout layout)
{
    private readonly Span<double> row = row;

    public ref double Violation => ref row[0];

    public Span<double> Objectives => row.Slice(1, layout.Objectives);

    /// <summary>An inequality is met at or below zero, and an equality within the problem's tolerance of zero.</summary>
    public Span<double> Constraints => row.Slice(1 + layout.Objectives, layout.Constraints);

    public Span<double> Outputs => row[(1 + layout.Objectives + layout.Constraints)..];

    public bool IsFailed => Violation == double.PositiveInfinity;

    public void Fail() => row.Fill(double.PositiveInfinity);

    /// <summary>
    /// <see cref="Fitness.Beats"/> for any number of objectives: less violation wins, and then Pareto dominance.
    /// </summary>
    public bool Dominates(Score other)
    {
        if (Violation != other.Violation)
        {
            return Violation < other.Violation;
        }

        var better = false;
        for (var i = 1; i <= layout.Objectives; i++)
        {
            if (row[i] > other.row[i])
            {
                return false;
            }

            better |= row[i] < other.row[i];
        }

        return better;
    }
}
