using OptCluster.Model;
using OptCluster.Model.Fronts;
using OptCluster.Numerics;

namespace OptCluster.Tests.Fronts;

public sealed class ParetoArchiveTests
{
    public static TheoryData<int, bool> Kinds { get; } = [(2, false), (2, true), (3, false), (3, true), (6, false)];

    [Fact]
    public void Repeats_dominated_points_and_failures_are_not_kept()
    {
        var offered = Points.With([2, 2], [2, 2], [3, 3], [1, 4], [1, 3], [0, 0]);
        offered.ScoreOf(5).Fail();
        var archive = new ParetoArchive(offered.Pick());

        Assert.True(archive.Offer(offered, 0, offered.Count));
        Assert.Equal([0, 4], Origins(archive));
        Assert.False(archive.Offer(offered, 0, offered.Count));
    }

    [Fact]
    public void Less_violation_replaces_everything_and_only_a_feasible_front_has_a_hypervolume()
    {
        var offered = Points.With([0, 0], [1, 1], [2, 3], [3, 2]);
        (offered.ScoreOf(0).Violation, offered.ScoreOf(1).Violation) = (2, 1);
        var archive = new ParetoArchive(offered.Pick());
        archive.UseReference([4, 4]);

        archive.Offer(offered, 0, 2);
        Assert.Equal([1], Origins(archive));
        Assert.Equal(new Fitness(1, 0), archive.Standing);

        archive.Offer(offered, 0, 4);
        Assert.Equal([2, 3], Origins(archive));
        Assert.Equal(new Fitness(0, -3), archive.Standing);
    }

    [Fact]
    public void The_standing_follows_each_point_that_is_admitted()
    {
        var offered = Points.With([2, 3], [3, 2], [1, 1]);
        var archive = new ParetoArchive(offered.Pick());
        archive.UseReference([4, 4]);

        List<double> hypervolumes = [];
        for (var point = 0; point < offered.Count; point++)
        {
            archive.Offer(offered, point, 1);
            hypervolumes.Add(-archive.Standing.Objective);
        }

        Assert.Equal([2, 3, 9], hypervolumes);
    }

    [Fact]
    public void A_full_archive_reports_a_change_only_if_the_newcomer_stays()
    {
        var offered = Points.With([0, 10], [10, 0], [5, 5], [9, 4.9], [4, 5.1]);
        var archive = new ParetoArchive(offered.Pick(0, 1, 2), capacity: 3);

        Assert.False(archive.Offer(offered, 3, 1));
        Assert.Equal([0, 1, 2], Origins(archive));
        Assert.True(archive.Offer(offered, 4, 1));
        Assert.Equal([0, 1, 4], Origins(archive));
    }

    [Theory, MemberData(nameof(Kinds))]
    public void An_archive_rebuilt_before_every_offer_ends_the_same(int objectives, bool byMeanDistance)
    {
        var rule = byMeanDistance ? ThinningRule.MeanDistance : ThinningRule.Contribution;
        var random = new Rng(objectives);
        double[][] coarse =
        [
            .. Points.NearPlane(random, 700, objectives, 0.05)
                .Select(point => Array.ConvertAll(point, value => Math.Round(value * 60))),
        ];
        foreach (var offered in new[] { Points.With(coarse), Points.With(Points.NearPlane(random, 700, objectives, 0.05)) })
        {
            var lasting = new ParetoArchive(offered.Pick(), capacity: 19, rule);
            var members = offered.Pick();
            for (var point = 0; point < offered.Count; point++)
            {
                Assert.Equal(
                    lasting.Offer(offered, point, 1),
                    new ParetoArchive(members, capacity: 19, rule).Offer(offered, point, 1));
            }

            Assert.Equal(lasting.Members.Clone().Genes, members.Clone().Genes);
            Assert.InRange(members.Count, 15, 19);
            Assert.Equal(0, FrontPoints.Coverage(FrontPoints.Of(members), FrontPoints.Of(members)));
        }
    }

    [Theory, MemberData(nameof(Kinds))]
    public void The_weakest_point_is_the_one_that_the_rule_defines(int objectives, bool byMeanDistance)
    {
        List<double[]> points = [];
        var thinning = Thinning.By(byMeanDistance ? ThinningRule.MeanDistance : ThinningRule.Contribution, objectives);
        Func<List<double[]>, int, double> worth =
            byMeanDistance ? LossOfMeanDistance : objectives == 2 ? OwnArea : LeastAdvantage;
        foreach (var point in Points.NearPlane(new Rng(objectives), 120, objectives, thickness: 0))
        {
            points.Add(point);
            thinning.Add(point);
            if (points.Count > 10)
            {
                var weakest = thinning.Weakest();
                Assert.Equal(
                    Enumerable.Range(0, points.Count).Min(each => worth(points, each)),
                    worth(points, weakest),
                    tolerance: 1e-12);
                thinning.RemoveAt(weakest);
                points[weakest] = points[^1];
                points.RemoveAt(points.Count - 1);
            }
        }
    }

    private static int[] Origins(ParetoArchive archive) => [.. archive.Members.Clone().Genes.Select(gene => (int)gene).Order()];

    private static double[][] Without(List<double[]> points, int lost) => [.. points.Where((_, index) => index != lost)];

    private static IEnumerable<double> Gaps(List<double[]> points, double[] from, double[] to) =>
        from.Select((value, objective) =>
            (to[objective] - value) / (points.Max(point => point[objective]) - points.Min(point => point[objective])));

    private static double OwnArea(List<double[]> points, int point) =>
        points.All(other => other[0] >= points[point][0]) || points.All(other => other[1] >= points[point][1])
            ? double.PositiveInfinity
            : Hypervolume.Of(points, [2, 2]) - Hypervolume.Of(Without(points, point), [2, 2]);

    private static double LeastAdvantage(List<double[]> points, int point) =>
        Without(points, point).Min(other => Gaps(points, points[point], other).Sum(gap => gap > 0 ? gap * gap : 0));

    private static double LossOfMeanDistance(List<double[]> points, int lost)
    {
        var left = Without(points, lost);
        double Distance(double[] from, double[] to) => Math.Sqrt(Gaps(points, from, to).Sum(gap => gap * gap));
        return -left.Average(point => left.Where(other => other != point).Min(other => Distance(point, other)));
    }
}
