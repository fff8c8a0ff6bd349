namespace OptCluster.Model.Fronts;

/// <summary>
/// The weakest point is the one whose loss leaves the greatest mean distance between nearest neighbours. So a newcomer to a full archive
/// replaces a member only if that increases the mean.
/// </summary>
internal sealed class MeanDistanceThinning(int objectives) : NeighbourThinning(objectives, shifted: false)
{
    private double[] gains = [];

    public override void Reserve(int points)
    {
        base.Reserve(points);
        gains = new double[Points.Room];
    }

    public override int Weakest()
    {
        var all = Measure();
        gains = gains.Length < Points.Room ? new double[Points.Room] : gains;
        Array.Clear(gains);

        // A point that goes takes its own distance out of the sum, and those who had it nearest turn to their second.
        for (var point = 0; point < all.Length; point++)
        {
            var nearest = Math.Sqrt(all[point].NearestSquared);
            gains[point] -= nearest;
            gains[all[point].Nearest] += Math.Sqrt(all[point].SecondSquared) - nearest;
        }

        var weakest = all.Length - 1;
        for (var point = weakest - 1; point >= 0; point--)
        {
            weakest = gains[point] > gains[weakest] ? point : weakest;
        }

        return weakest;
    }
}
