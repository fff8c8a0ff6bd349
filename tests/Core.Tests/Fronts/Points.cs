using OptCluster.Model;
using OptCluster.Numerics;

namespace OptCluster.Tests.Fronts;

internal static class Points
{
    /// <summary>Feasible members of one gene, which is their index.</summary>
    public static Population With(params double[][] objectives)
    {
        var points = new Population(1, new ScoreLayout(objectives[0].Length, 0, 0), objectives.Length);
        for (var point = 0; point < points.Count; point++)
        {
            (points.GenesOf(point)[0], points.ScoreOf(point).Violation) = (point, 0);
            objectives[point].CopyTo(points.ScoreOf(point).Objectives);
        }

        return points;
    }

    /// <summary>Whole coordinates below a bound, so that ties and repeats are common.</summary>
    public static double[][] OnGrid(Rng random, int count, int objectives, int bound) =>
        [
            .. Enumerable.Range(0, count)
                .Select(_ => Enumerable.Range(0, objectives).Select(_ => (double)random.Next(bound)).ToArray()),
        ];

    /// <summary>Points whose coordinates add up to between one and 1 + thickness, so that few dominate others.</summary>
    public static double[][] NearPlane(Rng random, int count, int objectives, double thickness) =>
    [
        .. Enumerable.Range(0, count).Select(_ =>
        {
            double[] point = [.. Enumerable.Range(0, objectives).Select(_ => random.NextDouble())];
            var scale = (1 + (thickness * random.NextDouble())) / point.Sum();
            return Array.ConvertAll(point, value => value * scale);
        }),
    ];
}
