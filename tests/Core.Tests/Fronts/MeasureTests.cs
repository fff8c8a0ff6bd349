using OptCluster.Model.Fronts;
using OptCluster.Numerics;

namespace OptCluster.Tests.Fronts;

public sealed class MeasureTests
{
    [Fact]
    public void A_hypervolume_worked_on_paper_ignores_points_past_the_reference() =>
        Assert.Equal(3 + 2 + 1, Hypervolume.Of([[1, 3], [2, 2], [3, 1], [2.5, 2.5], [0, 4], [5, 0]], [4, 4]));

    [Theory, InlineData(2), InlineData(3), InlineData(4)]
    public void An_exact_hypervolume_counts_the_dominated_cells(int objectives)
    {
        var random = new Rng(objectives);
        for (var sample = 0; sample < 100; sample++)
        {
            var points = Points.OnGrid(random, 1 + random.Next(20), objectives, bound: 6);

            Assert.Equal(DominatedCells(points, side: 5), Hypervolume.Of(points, [.. Enumerable.Repeat(5.0, objectives)]));
        }
    }

    [Theory, InlineData(5), InlineData(8)]
    public void An_estimated_hypervolume_is_close_and_repeatable(int objectives)
    {
        var points = Points.OnGrid(new Rng(objectives), 30, objectives, bound: 3);
        double[] reference = [.. Enumerable.Repeat(3.0, objectives)];

        Assert.InRange(Hypervolume.Of(points, reference) / DominatedCells(points, side: 3), 0.95, 1.05);
        Assert.Equal(Hypervolume.Of(points, reference), Hypervolume.Of(points, reference));
    }

    [Fact]
    public void A_hypervolume_that_overflows_stays_finite() =>
        Assert.Equal(double.MaxValue, Hypervolume.Of([[-1e308, -1e308]], [1e308, 1e308]));

    [Fact]
    public void Coverage_counts_dominated_points_and_not_equal_ones()
    {
        double[][] one = [[1, 3], [3, 1]];
        double[][] other = [[1, 3], [3, 2], [4, 1], [2, 2]];

        Assert.Equal((0.5, 0), (FrontPoints.Coverage(one, other), FrontPoints.Coverage(other, one)));
    }

    [Fact]
    public void A_reference_lies_beyond_the_points_even_where_they_agree() =>
        Assert.Equal([11, 1, 0], FrontPoints.ReferenceBeyond([[0, 0, -7], [10, 0, -7]]));

    [Theory, InlineData(2), InlineData(3), InlineData(5)]
    public void A_rank_is_one_more_than_the_highest_that_dominates_it(int objectives)
    {
        var (random, sorting) = (new Rng(objectives), new NondominatedSorting());
        for (var sample = 0; sample < 100; sample++)
        {
            var points = Points.With(Points.OnGrid(random, 1 + random.Next(40), objectives, bound: 5));
            var everyone = Enumerable.Range(0, points.Count).ToList();
            everyone.ForEach(point => points.ScoreOf(point).Violation = Math.Max(0, random.Next(8) - 5));
            points.ScoreOf(random.Next(points.Count)).Fail();

            var ranks = sorting.Ranks(points).ToArray();

            Assert.Equal(
                everyone.Select(
                    point =>
                        everyone.Where(other => points.ScoreOf(other).Dominates(points.ScoreOf(point)))
                            .Max(other => (int?)ranks[other] + 1) ?? 0),
                ranks);
        }
    }

    private static int DominatedCells(double[][] points, int side)
    {
        IEnumerable<int[]> cells = [[]];
        cells = points[0].Aggregate(
            cells,
            (shorter, _) => shorter.SelectMany(cell => Enumerable.Range(0, side).Select(next => (int[])[.. cell, next])));
        return cells.Count(cell => points.Any(point => point.Zip(cell).All(pair => pair.First <= pair.Second)));
    }
}
