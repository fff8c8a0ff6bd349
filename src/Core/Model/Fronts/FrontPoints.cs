namespace OptCluster.Model.Fronts;

/// <summary>Fronts as plain lists of minimised objectives, and the measures that compare them.</summary>
internal static class FrontPoints
{
    private const double Margin = 0.1;

    /// <summary>The feasible members' objectives.</summary>
    public static double[][] Of(Population points) =>
        [.. Enumerable.Range(0, points.Count).Where(point => points.FitnessOf(point).IsFeasible).Select(point => points.ScoreOf(point).Objectives.ToArray())];

    /// <summary>C(A, B) (Zitzler and Thiele, 1999): the share of B's points that some point of A dominates; zero if B is empty.</summary>
    public static double Coverage(IReadOnlyList<double[]> covering, IReadOnlyList<double[]> covered) =>
        covered.Count == 0 ? 0 : (double)covered.Count(point => covering.Any(other => Dominates(other, point))) / covered.Count;

    /// <summary>
    /// A reference point for one or more points: on each objective, a tenth of their range beyond the worst of them.
    /// Where they do not differ, it lies beyond by the size of the value, and at least by one.
    /// </summary>
    public static double[] ReferenceBeyond(IReadOnlyList<double[]> points) =>
    [
        .. points[0].Select((_, objective) =>
        {
            var (best, worst) = (points.Min(point => point[objective]), points.Max(point => point[objective]));
            var beyond = worst + (Margin * (worst - best));
            return Math.Min(beyond > worst ? beyond : worst + Math.Max(1, Math.Abs(worst)), double.MaxValue);
        }),
    ];

    private static bool Dominates(double[] one, double[] other) => one.Zip(other).All(pair => pair.First <= pair.Second) && !one.SequenceEqual(other);
}
