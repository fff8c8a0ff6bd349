namespace OptCluster.Model.Fronts;

/// <summary>Fronts as plain lists of minimised objectives, and the measures that compare them.</summary>
internal static class FrontPoints
{
    private const double Margin = 0.1;

    /// <summary>The feasible members' objectives.</summary>
    public static double[][] Of(Population points) =>
    [
        .. Enumerable.Range(0, points.Count)
            .Where(point => points.FitnessOf(point).IsFeasible)
            .Select(point => points.ScoreOf(point).Objectives.ToArray()),
    ];

    /// <summary>
    /// C(A, B) (Zitzler and Thiele, 1999): the share of B's points that some point of A dominates; zero if B is empty.
    /// </summary>
    public static double Coverage(IReadOnlyList<double[]> covering, IReadOnlyList<double[]> covered)
    {
        if (covered.Count == 0)
        {
            return 0;
        }

        var dominated = covered.Count(point => covering.Any(other => Dominates(other, point)));
        return (double)dominated / covered.Count;
    }

    /// <summary>
    /// A reference point for one or more points: on each objective, a tenth of their range beyond the worst of them.
    /// Where the points all have the same value, the margin is that value's magnitude, and at least one.
    /// </summary>
    public static double[] ReferenceBeyond(IReadOnlyList<double[]> points) =>
        [.. Enumerable.Range(0, points[0].Length).Select(objective => ValueBeyond(points, objective))];

    private static double ValueBeyond(IReadOnlyList<double[]> points, int objective)
    {
        var best = points.Min(point => point[objective]);
        var worst = points.Max(point => point[objective]);
        var withMargin = worst + (Margin * (worst - best));
        var beyond = withMargin > worst ? withMargin : worst + Math.Max(1, Math.Abs(worst));
        return Math.Min(beyond, double.MaxValue);
    }

    private static bool Dominates(double[] one, double[] other) =>
        one.Zip(other).All(pair => pair.First <= pair.Second) && !one.SequenceEqual(other);
}
