using System.Runtime.CompilerServices;

namespace OptCluster.Model.Fronts;

/// <summary>
/// For two objectives: the weakest point is the one that alone dominates the least area, as in SMS-EMOA (Beume, Naujoks
/// and Emmerich, 2007). The two ends of the front are kept, so the rule needs no reference point and is the same at any
/// scale of either objective.
/// </summary>
internal sealed class AreaThinning() : Thinning(objectives: 2)
{
    // The points by rising first objective; equal ones in the order of their arrival.
    private readonly List<int> order = [];

    public override void Reserve(int points)
    {
        base.Reserve(points);
        order.EnsureCapacity(points);
    }

    public override void Add(ReadOnlySpan<double> point)
    {
        var firsts = Points.Column(0);
        var (low, high) = (0, order.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (firsts[order[middle]] <= point[0])
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        order.Insert(low, Points.Count);
        base.Add(point);
    }

    public override void RemoveAt(int point)
    {
        var place = order.IndexOf(point);
        order[order.IndexOf(Points.Count - 1)] = point;
        order.RemoveAt(place);
        base.RemoveAt(point);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Weakest()
    {
        var firsts = Points.Column(0);
        var seconds = Points.Column(1);
        var weakest = Points.Count - 1;
        var least = double.PositiveInfinity;
        for (var place = 1; place < order.Count - 1; place++)
        {
            var point = order[place];
            var area = (firsts[order[place + 1]] - firsts[point]) * (seconds[order[place - 1]] - seconds[point]);
            if (area <= least && (area < least || point > weakest))
            {
                weakest = point;
                least = area;
            }
        }

        return weakest;
    }

    protected override void ClearCache() => order.Clear();
}
