using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OptCluster.Model.Fronts;

/// <summary>
/// A thinning that judges points by their two nearest neighbours, with each objective scaled to the range that the set spans.
/// Neighbours are measured only when they are needed, and again only after a change that concerns them.
/// </summary>
/// <param name="objectives">How many objectives a point has.</param>
/// <param name="shifted">Whether the distance from a point to another counts only the objectives on which the first is better.</param>
internal abstract class NeighbourThinning(int objectives, bool shifted) : Thinning(objectives)
{
    private readonly List<Neighbours> known = [];
    private readonly double[] scales = new double[objectives];
    private double[] distances = [];

    protected enum Knowledge
    {
        /// <summary>No other point has been measured against this one.</summary>
        New,
        Stale,
        Current,
    }

    public override void Reserve(int points)
    {
        base.Reserve(points);
        known.EnsureCapacity(points);
        distances = new double[Points.Room];
    }

    public override void Add(ReadOnlySpan<double> point)
    {
        base.Add(point);
        known.Add(default);
    }

    public override void RemoveAt(int point)
    {
        var last = known.Count - 1;
        known[point] = known[last];
        known.RemoveAt(last);
        foreach (ref var neighbours in CollectionsMarshal.AsSpan(known))
        {
            if (neighbours.Knowledge == Knowledge.Current && (neighbours.Nearest == point || neighbours.Second == point))
            {
                neighbours.Knowledge = Knowledge.Stale;
            }

            neighbours.Nearest = neighbours.Nearest == last ? point : neighbours.Nearest;
            neighbours.Second = neighbours.Second == last ? point : neighbours.Second;
        }

        base.RemoveAt(point);
    }

    protected override void Forget() => known.Clear();

    /// <summary>Every point's neighbours, brought up to date.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected ReadOnlySpan<Neighbours> Measure()
    {
        var all = CollectionsMarshal.AsSpan(known);
        distances = distances.Length < Points.Room ? new double[Points.Room] : distances;
        var rescaled = Rescale();
        for (var point = 0; point < all.Length && !rescaled; point++)
        {
            if (all[point].Knowledge == Knowledge.New)
            {
                Introduce(point, all);
            }
        }

        for (var point = 0; point < all.Length; point++)
        {
            if (rescaled || all[point].Knowledge != Knowledge.Current)
            {
                all[point] = FindNeighbours(point);
            }
        }

        return all;
    }

    /// <summary>Returns whether any scale has changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Rescale()
    {
        var changed = false;
        for (var objective = 0; objective < scales.Length; objective++)
        {
            var (least, most) = (double.PositiveInfinity, double.NegativeInfinity);
            foreach (var value in Points.Column(objective))
            {
                (least, most) = (double.MinNative(least, value), double.MaxNative(most, value));
            }

            var scale = double.IsFinite(1 / (most - least)) ? 1 / (most - least) : 0;
            changed |= scale != scales[objective];
            scales[objective] = scale;
        }

        return changed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Introduce(int newcomer, Span<Neighbours> all)
    {
        FillDistances(newcomer, direction: -1);
        for (var point = 0; point < all.Length; point++)
        {
            if (all[point].Knowledge == Knowledge.Current)
            {
                all[point].Consider(newcomer, distances[point]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Neighbours FindNeighbours(int point)
    {
        FillDistances(point, direction: 1);
        distances[point] = double.PositiveInfinity;
        var neighbours = new Neighbours
        {
            Knowledge = Knowledge.Current,
            NearestSquared = double.PositiveInfinity,
            SecondSquared = double.PositiveInfinity,
        };
        var measured = distances.AsSpan(0, Points.Count);
        for (var other = 0; other < measured.Length; other++)
        {
            neighbours.Consider(other, measured[other]);
        }

        return neighbours;
    }

    /// <summary>The squared distances from a point to each other one, or with a direction of −1, from each other one to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillDistances(int point, double direction)
    {
        for (var start = 0; start < Points.Count; start += Vector<double>.Count)
        {
            var sum = Vector<double>.Zero;
            for (var objective = 0; objective < scales.Length; objective++)
            {
                var gap = (Points.VectorAt(objective, start) - new Vector<double>(Points.At(objective, point))) * (direction * scales[objective]);
                gap = shifted ? Vector.ConditionalSelect(Vector.GreaterThan(gap, Vector<double>.Zero), gap, Vector<double>.Zero) : gap;
                sum += gap * gap;
            }

            sum.CopyTo(distances, start);
        }
    }

    protected struct Neighbours
    {
        public Knowledge Knowledge;
        public int Nearest;
        public int Second;
        public double NearestSquared;
        public double SecondSquared;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Consider(int other, double squared)
        {
            if (squared < SecondSquared)
            {
                (Nearest, NearestSquared, Second, SecondSquared) = squared < NearestSquared
                    ? (other, squared, Nearest, NearestSquared)
                    : (Nearest, NearestSquared, other, squared);
            }
        }
    }
}
