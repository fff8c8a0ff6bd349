namespace OptCluster.Model.Fronts;

/// <summary>
/// For three or more objectives: the weakest point is the one with the least advantage over some other, which is the
/// shift-based density of Li, Yang and Liu (2014). Unlike a plain distance it also removes a point that stands apart
/// only by being far from the front.
/// </summary>
internal sealed class ShiftedDistanceThinning(int objectives) : NeighbourThinning(objectives, shifted: true)
{
    public override int Weakest()
    {
        var all = Measure();
        var weakest = 0;
        for (var point = 1; point < all.Length; point++)
        {
            var gap = all[point].NearestSquared;
            var least = all[weakest].NearestSquared;
            if (gap < least || (gap == least && all[point].SecondSquared <= all[weakest].SecondSquared))
            {
                weakest = point;
            }
        }

        return weakest;
    }
}
