namespace OptCluster.Model.Fronts;

/// <summary>
/// The weakest point is the one whose loss leaves the greatest mean distance between nearest neighbours. So a newcomer
/// to a full archive replaces a member only if that increases the mean.
/// </summary>
internal sealed class MeanDistanceThinning(int objectives) : NeighbourThinning(objectives, shifted: false)
{
    private double[] gains = [];

    public override void Reserve(int points)
    {
        base.Reserve(points);
        gains = new double[Points.Capacity];
    }

    public override int Weakest()
    {
        var all = Measure();
        if (gains.Length < Points.Capacity)
        {
            gains = new double[Points.Capacity];
        }

        Array.Clear(gains);

        // Removing a point takes its own distance out of the sum. Each point whose nearest neighbour it was
        // then counts the distance to its second nearest instead.
        for (var point = 0; point < all.Length; point++)
        {
            var nearest = Math.Sqrt(all[point].NearestSquared);
            gains[point] -= nearest;
            gains[all[point].Nearest] += Math.Sqrt(all[point].SecondSquared) - nearest;
        }

        var weakest = all.Length - 1;
        for (var point = weakest - 1; point >= 0; point--)
        {
            if (gains[point] > gains[weakest])
            {
                weakest = point;
            }
        }

        return weakest;
    }
}
